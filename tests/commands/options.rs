//! lpy in python3's place.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use assert_cmd::Command;

use crate::{Folder, Outcome, lpy, outcome};

const LPY: &str = env!("CARGO_BIN_EXE_lpy");

impl Folder {
    /// `words` are variables, as in `PYTHONOPTIMIZE=1`, and then options. `last` follows them.
    fn python(&self, words: &str, last: &str) -> Command {
        let mut command = self.command(&[]);
        let inherited = std::env::vars_os().map(|(name, _)| name);
        for name in inherited.filter(|name| name.as_encoded_bytes().starts_with(b"PYTHON")) {
            command.env_remove(name);
        }
        for word in words.split_whitespace() {
            match word.split_once('=').filter(|_| word.starts_with("PYTHON")) {
                Some((name, value)) => command.env(name, value),
                None => command.arg(word),
            };
        }
        command.arg(last);
        command
    }
}

fn python(words: &str, last: &str) -> Outcome {
    outcome(&mut Folder::with(&[]).python(words, last))
}

/// What some Python prints, with `sys` imported. `words` end with `-c`.
#[track_caller]
fn prints(words: &str, expressions: &str) -> String {
    python(words, &format!("import sys; print({expressions})")).output().trim_end().into()
}

#[test]
fn the_word_run_may_be_left_out() {
    let code = "import sys; print(sys.argv[1:], sys.flags.optimize)";
    let folder = Folder::with(&[("a.py", code), ("tool", code), ("info", code)]);
    let attached = format!("-Oc{code}");
    for program in [&["a.py"][..], &["tool"], &["-"], &["-c", code], &[&attached], &["-Oma"]] {
        let optimised = u8::from(program[0].starts_with("-O"));
        for start in [&[][..], &["run"], &["--fuel", "999999999", "-B"]] {
            let words = [start, program, &["--", "-O", "--help"]].concat();
            let output = outcome(folder.command(&words).write_stdin(code)).output();
            assert_eq!(output, format!("['--', '-O', '--help'] {optimised}\n"), "{words:?}");
        }
    }
    assert!(folder.lpy(&["info"]).output().starts_with("lpy "));
    assert_eq!(outcome(folder.command(&["-B"]).write_stdin(code)).output(), "[] 0\n");
}

#[test]
fn what_is_no_program_keeps_its_answer() {
    assert_eq!(lpy(&["-V"]).output(), concat!("lpy ", env!("CARGO_PKG_VERSION"), "\n"));
    lpy(&[]).fails(2, "Usage");
    lpy(&["desugr"]).fails(2, "unrecognized subcommand");
    lpy(&["absent.py"]).fails(2, "cannot read absent.py");
    lpy(&["-Z"]).fails(2, "unexpected argument '-Z'");
    lpy(&["-Bc"]).fails(2, "a value is required for '-c");
    assert!(lpy(&["run", "--python-version", "3.13", "-V"]).output().starts_with("Python 3.13."));
}

#[test]
fn options_and_their_variables_set_the_flags() {
    let code = "*[f'{n}={getattr(sys.flags, n)}' for n in sys.flags.__match_args__ \
                if getattr(sys.flags, n) and n != 'int_max_str_digits']";
    for (words, flags) in [
        ("-c", ""),
        ("-BsOOc", "optimize=2 dont_write_bytecode=1 no_user_site=1"),
        ("PYTHONOPTIMIZE=2 PYTHONSAFEPATH=1 run -O -c", "optimize=2 safe_path=True"),
        ("PYTHONDONTWRITEBYTECODE=1 PYTHONNOUSERSITE=1 -c", "dont_write_bytecode=1 no_user_site=1"),
        ("PYTHONOPTIMIZE=1 PYTHONNOUSERSITE=1 -SEc", "no_site=1 ignore_environment=1"),
        ("-Ic", "no_user_site=1 ignore_environment=1 isolated=1 safe_path=True"),
        ("-Xdev -X utf8 -c", "dev_mode=True utf8_mode=1"),
        ("PYTHONOPTIMIZE=1 --isolated -c", "no_user_site=1"),
    ] {
        assert_eq!(prints(words, code), flags, "{words}");
    }
}

#[test]
fn optimising_reaches_the_script_its_modules_and_what_it_compiles() {
    let part = "'doc'\ntry: assert False\nexcept AssertionError: print('asserts', end=' ')\n\
                print(__debug__, __doc__)\n";
    let main = format!("{part}import m\nexec(open('m.py').read(), {{'__doc__': None}})");
    let folder = Folder::with(&[("a.py", &main), ("m.py", part)]);
    // The plain run comes twice, since all share one cache of modules.
    for (words, line) in [
        ("", "asserts True doc\n"),
        ("-O", "False doc\n"),
        ("PYTHONOPTIMIZE=2", "False None\n"),
        ("", "asserts True doc\n"),
    ] {
        assert_eq!(outcome(&mut folder.python(words, "a.py")).output(), line.repeat(3));
    }
}

#[test]
fn the_path_follows_the_options() {
    let code = "'' in sys.path, '/extra' in sys.path";
    for (option, expected) in
        [("-c", "True True"), ("-Pc", "False True"), ("-Ec", "True False"), ("-Ic", "False False")]
    {
        assert_eq!(prints(&format!("PYTHONPATH=/extra {option}"), code), expected);
    }
    python("-Sc", "exit()").fails(1, "NameError");
}

#[test]
fn output_may_be_unbuffered() {
    let code = "import posix; print('kept'); posix._exit(0)";
    for (words, output) in [("-c", ""), ("-uc", "kept\n"), ("PYTHONUNBUFFERED=1 -Ec", "")] {
        assert_eq!(python(words, code).output(), output);
    }
}

#[test]
fn warnings_are_filtered_from_the_start() {
    let options =
        prints("PYTHONWARNINGS=once,ignore -bWerror -Xdev -W once -c", "*sys.warnoptions");
    assert_eq!(options, "default once ignore error default::BytesWarning");
    python("-Werror -c", "import warnings; warnings.warn('w')").fails(1, "UserWarning: w");
    python("-Werror -c", "1 is 1").fails(1, "SyntaxError");
    assert_eq!(python("-Wignore -c", "1 is 1").stderr, "");
    python("-bbc", "str(b'')").fails(1, "BytesWarning: str() on a bytes instance");
    python("-X warn_default_encoding -c", "open('a', 'w').close()").fails(0, "EncodingWarning");
}

#[test]
fn options_of_the_implementation_are_kept_and_checked() {
    let code = "sys._xoptions, sys.get_int_max_str_digits()";
    let expected = "{'a': True, 'int_max_str_digits': '700'} 700";
    assert_eq!(prints("-Xa -X int_max_str_digits=700 -c", code), expected);
    python("PYTHONINTMAXSTRDIGITS=7 -c", "").fails(1, "PYTHONINTMAXSTRDIGITS: invalid limit");
    let count = "__import__('posix').cpu_count()";
    assert_eq!(prints("--python-version 3.13 -X cpu_count=77 -c", count), "77");
}

#[test]
fn a_prompt_follows_the_program() {
    let typed = "x + 1\nif x:\n    'yes'\n\n1 / 0\nraise SystemExit(4)\n'unread'\n";
    let mut command = Folder::with(&[]).python("-ic", "x = 1; raise SystemExit(3)");
    let done = outcome(command.current_dir("/").write_stdin(typed));
    assert_eq!(done.stdout, "2\n'yes'\n");
    done.fails(4, "SystemExit: 3\n>>> >>> ... ... >>> Traceback");
}

#[test]
fn a_folder_or_a_zip_runs_its_main_module() {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.0.path().join("app")).unwrap();
    folder.write("app/__main__.py", "import sys, own; print(sys.argv, sys.path[0].split('/')[-1])");
    folder.write("app/own.py", "");
    assert_eq!(folder.lpy(&["run", "app", "x"]).output(), "['app', 'x'] app\n");
    folder.lpy(&["-m", "zipapp", "app", "-p", "/usr/bin/env lpy"]).output();
    assert_eq!(folder.lpy(&["-I", "app.pyz"]).output(), "['app.pyz'] app.pyz\n");
    folder.lpy(&["-m", "zipfile", "-c", "all.whl", "app"]).output();
    assert_eq!(folder.lpy(&["all.whl/app"]).output(), "['all.whl/app'] app\n");
    folder.lpy(&["."]).fails(1, "can't find '__main__' module in");
}

#[test]
fn a_link_with_pythons_name_is_python() {
    let folder = Folder::with(&[]);
    let (link, script) = (folder.0.path().join("python3.13"), folder.0.path().join("script"));
    symlink(LPY, &link).unwrap();
    let code = "import sys; print(sys.version_info[1], sys.executable, sys.flags.optimize)";
    folder.write("script", &format!("#!{} -O\n{code}", link.display()));
    fs::set_permissions(&script, fs::Permissions::from_mode(0o755)).unwrap();
    assert!(outcome(Command::new(&link).arg("--version")).output().starts_with("Python 3.13."));
    assert_eq!(outcome(Command::new(&link).write_stdin("print(1)")).output(), "1\n");
    assert_eq!(outcome(&mut Command::new(script)).output(), format!("13 {} 1\n", link.display()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_script_knows_its_file_whatever_that_is_called() {
    use std::os::unix::ffi::OsStrExt;
    let (folder, name) = (Folder::with(&[]), std::ffi::OsStr::from_bytes(b"\xff.py"));
    fs::write(folder.0.path().join(name), "print(len(open(__file__).read()))").unwrap();
    assert_eq!(outcome(folder.command(&[]).arg(name)).output(), "33\n");
}
