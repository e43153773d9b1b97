//! When there is colour.

use crate::{Folder, outcome};

#[test]
fn colour_is_not_for_pipes_unless_forced_and_no_color_wins() {
    let folder = Folder::with(&[("differs.py", "import sys; print(sys.executable)")]);
    let commands: [&[&str]; 4] = [
        &["trace", "-c", "1 + 2"],
        &["compare", "differs.py"],
        &["run", "absent.py"],
        &["run", "-c", "1 +"],
    ];
    for arguments in commands {
        let is_coloured = |force: &str, no_color: &str| {
            let mut command = folder.command(arguments);
            let ran = outcome(command.env("CLICOLOR_FORCE", force).env("NO_COLOR", no_color));
            (ran.stdout + &ran.stderr).contains("\x1b[")
        };
        let found = [is_coloured("", ""), is_coloured("1", ""), is_coloured("1", "1")];
        assert_eq!(found, [false, true, false], "{arguments:?}");
    }
}
