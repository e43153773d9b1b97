//! Which folders of packages follow the library in `sys.path`.

use crate::machine::Machine;

const FOLDERS: &str = "*sys.path[2:]";
const SYSTEM: &str = "@/usr/lib/python3.12/site-packages";
const USER: &str = "@/home/.local/lib/python3.12/site-packages";
const OWN: &str = "@/venv/lib/python3.12/site-packages";

fn with_packages(folders: &[&str]) -> Machine {
    let machine = Machine::new();
    machine.python("usr", "3.12").link("bin/python3", "usr/bin/python3");
    for folder in folders {
        machine.file(&format!("{}/module.py", &folder[2..]), "");
    }
    machine
}

#[test]
fn the_user_comes_before_the_installation() {
    let other = "@/base/lib/python3.12/site-packages";
    let machine = with_packages(&[SYSTEM, USER, other]);
    let found = |words| machine.lpy(words).prints("sys.flags.no_user_site, *sys.path[2:]");
    assert_eq!(found("run"), format!("0 {USER} {SYSTEM}"));
    assert_eq!(found("PYTHONUSERBASE=@/base run"), format!("0 {other} {SYSTEM}"));
    assert_eq!(found("PYTHONNOUSERSITE=1 run"), format!("1 {SYSTEM}"));
}

#[test]
fn debian_has_dist_packages() {
    let folders = ["@/usr/local/lib/python3.12/dist-packages", "@/usr/lib/python3/dist-packages"];
    let machine = with_packages(&folders);
    machine.file("usr/local/lib/python3.12/site-packages/of_another_python.py", "");
    assert_eq!(machine.lpy("run").prints(FOLDERS), folders.join(" "));
}

#[test]
fn fedora_has_lib64_and_lib() {
    let machine = Machine::new();
    let folders = ["local/lib64", "local/lib", "lib64", "lib"];
    let folders = folders.map(|folder| format!("@/usr/{folder}/python3.12/site-packages"));
    for folder in &folders {
        machine.file(&format!("{}/module.py", &folder[2..]), "");
    }
    machine.file("usr/lib64/python3.12/os.py", "");
    let run = machine.lpy("LPY_PREFIXES=@/usr run --python-version 3.12");
    assert_eq!(run.prints(FOLDERS), folders.join(" "));
}

#[test]
fn a_virtual_environment_hides_the_rest_unless_it_includes_it() {
    let machine = with_packages(&[SYSTEM, USER]);
    machine.link("venv/lib64", "venv/lib");
    let found = |words| machine.lpy(words).prints("sys.prefix, sys.base_prefix, *sys.path[2:]");
    machine.venv("venv", "usr", "3.12", "include-system-site-packages = false");
    for words in ["VIRTUAL_ENV=@/venv/ run", "PATH=@/venv/bin run", "run --venv venv"] {
        assert_eq!(found(words), format!("@/venv @/usr {OWN}"), "{words}");
    }
    machine.venv("venv", "usr", "3.12", "include-system-site-packages=True");
    assert_eq!(found("PATH=@/venv/bin run"), format!("@/venv @/usr {OWN} {USER} {SYSTEM}"));
}

#[test]
fn a_virtual_environment_serves_only_its_own_version() {
    let machine = with_packages(&[SYSTEM]);
    machine.python("later", "3.13").venv("venv", "later", "3.13", "");
    let run = machine.lpy("VIRTUAL_ENV=@/venv run --python-version 3.12");
    assert_eq!(run.prints("sys.prefix, *sys.path[2:]"), format!("@/usr {SYSTEM}"));
}

#[test]
fn path_files_add_the_folders_that_exist_once() {
    let machine = with_packages(&[SYSTEM, "@/work/src", "@/hidden", "@/usr/lib/near"]);
    let site = &SYSTEM[2..];
    machine.file(&format!("{site}/b.pth"), "# @/hidden\n\n@/absent\n../../near  \r\n@/work/src\n");
    machine.file(&format!("{site}/a.pth"), "\u{feff}@/work/src");
    machine.file(&format!("{site}/.c.pth"), "@/hidden");
    assert_eq!(machine.lpy("run").prints(FOLDERS), format!("{SYSTEM} @/work/src @/usr/lib/near"));
}

#[test]
fn an_isolated_program_has_only_the_packages_that_it_is_given() {
    let system = "@/usr/lib/python3/dist-packages";
    let machine = with_packages(&[system, USER, "@/work"]);
    machine.venv("venv", "usr", "3.12", "include-system-site-packages = false");
    machine.file(&format!("{}/a.pth", &system[2..]), "@/work");
    let run = machine.lpy("VIRTUAL_ENV=@/venv run --isolated");
    let found = run.code("import sys; del sys.path[0]; import module; print(*sys.path[1:])");
    assert_eq!(found.output(), system);
    let run = machine.lpy("run --isolated --venv venv");
    assert_eq!(
        run.code("import sys; del sys.path[0]; import own; print(*sys.path[1:])").output(),
        OWN
    );
}

#[test]
fn of_the_installations_code_only_that_which_finds_modules_runs() {
    let machine = with_packages(&[SYSTEM]);
    for (name, code) in [
        ("editable", "import module; module.install()"),
        ("namespace", "import sys; sys.modules.setdefault('a', sys)"),
        ("hook", "import os; os.environ['A'] = '1'"),
        ("distutils-precedence", "import module"),
    ] {
        machine.file(&format!("{}/{name}.pth", &SYSTEM[2..]), code);
    }
    let report = machine.lpy("info").output().replace(&format!("the code in {SYSTEM}/"), "");
    let expected = "runs      editable.pth\nruns      namespace.pth\n\
                    skips     distutils-precedence.pth\nskips     hook.pth";
    assert!(report.ends_with(expected), "{report}");
}

#[test]
#[cfg(feature = "builtin-library")]
fn an_editable_install_can_bring_its_own_finder() {
    let machine = Machine::new();
    machine.venv("venv", "absent", "3.14", "include-system-site-packages = false");
    let site = "venv/lib/python3.14/site-packages";
    let finder = "\
import sys, importlib.util
class Finder:
    def find_spec(self, name, path=None, target=None):
        if name == 'project': return importlib.util.spec_from_file_location(name, '@/work/it.py')
def install(): sys.meta_path.append(Finder())
";
    machine.file(&format!("{site}/finder.py"), finder).file("work/it.py", "value = 42");
    machine.file(&format!("{site}/__editable__.project.pth"), "import finder; finder.install()");
    let code = "\
import project, site, sys
print(project.value, len(sys.meta_path), site.ENABLE_USER_SITE, *site.getsitepackages())";
    assert_eq!(machine.lpy("run --venv venv").code(code).output(), format!("42 4 False @/{site}"));
}
