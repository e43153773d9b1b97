//! A child that is started through `sys.executable` has its parent's Python.

use crate::machine::Machine;

/// Starts the child in three ways, with no library to help.
const PARENT: &str = "\
import posix, sys
child = [sys.executable, '-I', 'child.py']
kept = {name: value for name, value in posix.environ.items() if name == b'LPY_PRELUDE'}
posix.waitpid(posix.posix_spawn(child[0], child, kept), 0)
posix.system(' '.join(child))
posix.system(sys.executable + ' --python-version 3.13 -c \"import sys; print(sys.prefix)\"')
posix.execv(child[0], [child[0], '-V'])
";

const CHILD: &str = "\
import os, own, posix, sys
print(sys.version_info[1], os.__file__, sys.prefix, b'LPY_PARENT' in posix.environ)
";

#[test]
fn a_child_has_the_version_the_library_and_the_environment() {
    let machine = Machine::new();
    machine.python("usr", "3.12").venv("env", "usr", "3.12", "").python("other", "3.13");
    machine.file("chosen/python3.12/os.py", "").file("parent.py", PARENT).file("child.py", CHILD);
    let words = "PATH=@/other/bin LPY_PYTHON_VERSION=3.13 --python-version 3.12 \
                 --stdlib chosen/python3.12 --venv env parent.py";
    let same = "12 @/chosen/python3.12/os.py @/env False\n";
    assert_eq!(machine.lpy(words).output(), format!("{same}{same}@/other\nPython 3.12.1"));
}

#[test]
fn an_installed_script_has_its_environment() {
    let machine = Machine::new();
    machine.python("usr", "3.12").venv("env", "usr", "3.12", "");
    machine.file("env/bin/tool", "import own, sys; print(sys.prefix)");
    assert_eq!(machine.lpy("env/bin/tool").output(), "@/env");
    machine.lpy("run env/bin/tool").fails(1, "No module named 'own'");
}
