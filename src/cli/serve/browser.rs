//! Opening an address in the user's browser.

use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::{env, thread};

use crate::cli::complain;

/// The system's command for opening an address.
const OPENER: &str = if cfg!(target_os = "macos") { "open" } else { "xdg-open" };

/// Does not wait, since the command may last as long as the browser does.
pub fn open(address: String) {
    thread::spawn(move || {
        let chosen = env::var("BROWSER").unwrap_or_default();
        let mut commands = chosen.split(':').chain([OPENER]);
        if !commands.any(|command| opens(command, &address)) {
            complain("lpy: no browser could be started, so open that address yourself");
        }
    });
}

/// The address takes the place of `%s` in the command, or else follows it.
fn opens(command: &str, address: &str) -> bool {
    let words = shlex::split(command).unwrap_or_default();
    let Some((program, arguments)) = words.split_first() else { return false };
    let mut browser = Command::new(program);
    browser.args(arguments.iter().map(|word| word.replace("%s", address)));
    browser.args((!command.contains("%s")).then_some(address));
    browser.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // In a group of its own, the browser is not ended by the Ctrl-C that ends the playground.
    browser.process_group(0).status().is_ok_and(|status| status.success())
}
