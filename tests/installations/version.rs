//! Which version is chosen.

use crate::machine::Machine;

const VERSION: &str = "'%d.%d' % sys.version_info[:2]";

#[test]
fn the_first_thing_that_gives_a_version_decides() {
    let machine = Machine::new();
    machine.python("a", "3.11").python("b", "3.12").python("c", "3.13").python("old", "3.10");
    machine.venv("venv", "c", "3.13", "").venv("old-venv", "old", "3.10", "");
    machine.file("bare/bin/python3.12", "").link("bare/bin/python3", "bare/bin/python3.12");
    for (words, version) in [
        ("LPY_PYTHON_VERSION=3.12 run --python-version 3.13", "3.13"),
        ("LPY_PYTHON_VERSION=3.14 VIRTUAL_ENV=@/venv LPY_STDLIB=@/b/lib/python3.12 run", "3.14"),
        ("VIRTUAL_ENV=@/venv LPY_STDLIB=@/a/lib/python3.11 run --stdlib b/lib/python3.12", "3.12"),
        ("VIRTUAL_ENV=@/venv LPY_STDLIB=@/b/lib/python3.12 run", "3.12"),
        ("VIRTUAL_ENV=@/venv PATH=@/a/bin run", "3.13"),
        ("PATH=@/venv/bin:@/a/bin run", "3.13"),
        ("PATH=@/a/bin run --venv venv", "3.13"),
        ("PATH=@/venv/bin:@/a/bin run --venv none", "3.11"),
        ("PATH=@/a/bin:@/venv/bin run", "3.11"),
        ("VIRTUAL_ENV=@/old-venv PATH=@/a/bin run", "3.11"),
        ("PATH=@/b/bin:@/a/bin run", "3.11"),
        ("PATH=@/b/bin LPY_PREFIXES=@/c:@/a run", "3.11"),
        ("PATH=@/b/bin:@/c/bin run", "3.12"),
        ("PATH=@/old/bin:@/b/bin run", "3.14"),
        ("PATH=@/bare/bin run", "3.14"),
        ("LPY_PYTHON_VERSION= VIRTUAL_ENV=@/gone run", "3.14"),
    ] {
        assert_eq!(machine.lpy(words).prints(VERSION), version, "{words}");
    }
}

#[test]
fn a_shim_of_pyenv_leads_where_pyenv_would() {
    let machine = Machine::new();
    machine.python("pyenv/versions/3.12.9", "3.12").python("pyenv/versions/3.12.10", "3.12");
    machine.python("pyenv/versions/3.13.1", "3.13").python("system", "3.14");
    machine.file("pyenv/shims/python3", "").file("pyenv/version", "3.12.9\n");
    let release = |variable| {
        let words = format!("PATH=@/pyenv/shims:@/system/bin {variable} run");
        machine.lpy(&words).prints("sys.prefix")
    };
    assert_eq!(release(""), "@/pyenv/versions/3.12.9");
    machine.file(".python-version", "3.13.1\n");
    assert_eq!(release(""), "@/pyenv/versions/3.13.1");
    assert_eq!(release("PYENV_VERSION=3.12"), "@/pyenv/versions/3.12.10");
    assert_eq!(release("PYENV_VERSION=system"), "@/system");
}

#[test]
fn a_linked_term_keeps_its_version_and_another_may_be_given_one() {
    let machine = Machine::new();
    for (name, option) in [("plain.lpi", ""), ("linked.lpi", "--linked")] {
        let saving = machine.lpy(&format!("desugar --python-version 3.12 {option}"));
        let term = saving.code("import sys; print(sys.version_info[1])").output();
        machine.verbatim(name, &term);
    }
    assert_eq!(machine.lpy("run plain.lpi").output(), "12");
    assert_eq!(machine.lpy("LPY_PYTHON_VERSION=3.13 run plain.lpi").output(), "13");
    assert_eq!(machine.lpy("LPY_PYTHON_VERSION=3.13 run linked.lpi").output(), "12");
    let conflict = "linked.lpi is linked with the prelude of Python 3.12, so it cannot run as 3.13";
    machine.lpy("run --python-version 3.13 linked.lpi").fails(2, conflict);
}

#[test]
fn the_rust_api_refuses_a_linked_term_in_another_version() {
    let term = lpy::Term::desugar("pass", "a.py").unwrap().link().unwrap();
    let (own, asked) = (lpy::Version::V3_11, lpy::Version::V3_13);
    let outcome = lpy::Runner::new().python_version(asked).run(&term);
    assert_eq!(outcome, Err(lpy::Error::Linked { own, asked }));
}

#[test]
fn every_command_takes_a_version() {
    let machine = Machine::new();
    for command in
        ["run", "desugar", "trace", "compare", "scopes", "prelude", "rules", "repl", "info"]
    {
        machine.lpy(&format!("{command} --python-version 3.9")).fails(2, "lpy has Python 3.11,");
    }
    machine.lpy("LPY_PYTHON_VERSION=three info").fails(2, "LPY_PYTHON_VERSION is wrong");
}

#[test]
fn info_says_what_was_chosen_and_why() {
    let machine = Machine::new();
    machine.python("3.12.4", "3.12").venv("venv", "3.12.4", "3.12", "").file("work/a.py", "");
    machine.file("venv/lib/python3.12/site-packages/work.pth", "@/work\nimport own\n");
    let expected = "\
version   3.12
            because it is that of the virtual environment @/venv
library   @/3.12.4/lib/python3.12 (3.12.4)
            because the virtual environment was made from it
venv      @/venv
            because PATH leads to it
packages  @/venv/lib/python3.12/site-packages
            because it is the virtual environment's
packages  @/work
            because @/venv/lib/python3.12/site-packages/work.pth names it
runs      the code in @/venv/lib/python3.12/site-packages/work.pth";
    assert_eq!(machine.lpy("PATH=@/venv/bin info").output().split_once('\n').unwrap().1, expected);
    let other = machine.lpy("PATH=@/venv/bin info --python-version 3.13").output();
    assert!(other.contains("library   none: install CPython 3.13"), "{other}");
    assert!(other.contains("because @/venv is not for Python 3.13"), "{other}");
}
