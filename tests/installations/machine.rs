//! A made-up machine. In arguments, variables, files and output, `@` stands for its folder.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

pub struct Machine {
    _folder: TempDir,
    root: String,
}

pub struct Run<'a> {
    machine: &'a Machine,
    command: Command,
}

impl Machine {
    /// One with no Python. `PATH` is `@/bin`, and the home is `@/home`.
    pub fn new() -> Machine {
        let folder = TempDir::new().unwrap();
        let root = folder.path().canonicalize().unwrap().display().to_string();
        Machine { _folder: folder, root }
    }

    /// A path whose folder exists.
    fn place(&self, name: &str) -> PathBuf {
        let path = PathBuf::from(format!("{}/{name}", self.root));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    pub fn file(&self, name: &str, text: &str) -> &Machine {
        self.verbatim(name, &text.replace('@', &self.root))
    }

    pub fn verbatim(&self, name: &str, text: &str) -> &Machine {
        fs::write(self.place(name), text).unwrap();
        self
    }

    pub fn link(&self, name: &str, target: &str) -> &Machine {
        symlink(self.place(target), self.place(name)).unwrap();
        self
    }

    /// As much of a CPython as lpy looks at.
    pub fn python(&self, prefix: &str, version: &str) -> &Machine {
        let program = format!("{prefix}/bin/python{version}");
        self.file(&program, "").link(&format!("{prefix}/bin/python3"), &program);
        self.file(&format!("{prefix}/lib/python{version}/os.py"), "")
    }

    /// A virtual environment that was made from the CPython at `prefix`.
    pub fn venv(&self, folder: &str, prefix: &str, version: &str, settings: &str) -> &Machine {
        let settings = format!("home = @/{prefix}/bin\nversion = {version}.1\n{settings}\n");
        self.file(&format!("{folder}/pyvenv.cfg"), &settings);
        self.file(&format!("{folder}/bin/python3"), "");
        self.file(&format!("{folder}/lib/python{version}/site-packages/own.py"), "")
    }

    /// `words` are variables, as in `PATH=@/a`, and then arguments.
    pub fn lpy(&self, words: &str) -> Run<'_> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lpy"));
        command.current_dir(&self.root).env_clear();
        command.envs(std::env::var_os("LPY_PRELUDE").map(|folder| ("LPY_PRELUDE", folder)));
        command.env("LPY_CACHE", concat!(env!("CARGO_TARGET_TMPDIR"), "/modules"));
        for word in ["PATH=@/bin", "HOME=@/home", "LPY_PREFIXES="]
            .into_iter()
            .chain(words.split_whitespace())
        {
            let word = word.replace('@', &self.root);
            match word.split_once('=') {
                Some((name, value)) => command.env(name, value),
                None => command.arg(word),
            };
        }
        Run { machine: self, command }
    }
}

impl Run<'_> {
    pub fn code(mut self, code: &str) -> Self {
        self.command.args(["-c", code]);
        self
    }

    /// Lets lpy look in the usual places, of which only those under the home are made up.
    pub fn in_usual_places(mut self) -> Self {
        self.command.env_remove("LPY_PREFIXES");
        self
    }

    /// The exit status, standard output and standard error.
    pub fn outcome(mut self) -> (i32, String, String) {
        let done = self.command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap().replace(&self.machine.root, "@");
        (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
    }

    /// The output of a run that must succeed, without its last newline.
    #[track_caller]
    pub fn output(self) -> String {
        let (status, output, errors) = self.outcome();
        assert_eq!((status, errors.as_str()), (0, ""));
        output.trim_end().to_owned()
    }

    /// What some Python prints, with `sys` imported.
    #[track_caller]
    pub fn prints(self, expressions: &str) -> String {
        self.code(&format!("import sys; print({expressions})")).output()
    }

    #[track_caller]
    pub fn fails(self, status: i32, complaint: &str) {
        let (found, _, errors) = self.outcome();
        assert!(found == status && errors.contains(complaint), "{found}: {errors}");
    }
}
