#!/usr/bin/env python3
"""Score a Python implementation on a public test suite. The CPython that runs this is the oracle.

    score.py lambda-py        CHECKOUT --run 'target/release/lpy run'
    score.py micropython-core CHECKOUT --run ...    programs that import only sys, math, builtins
    score.py micropython      CHECKOUT --run ...
    score.py cpython [MODULE ...]      --run ...    CPython's own unittest modules, unchanged
    score.py cpython-wide              --run ...    the same, for most of the library
    score.py cpython-threads           --run ...    the same, for the modules on threads
    score.py cpython-new               --run ...    the same, with what 3.12 and later add to the language
    score.py cpython-3.14     CHECKOUT --run ...    the same, from RustPython's copy of 3.14's tests
    score.py programs         FOLDER   --run ...    every .py file in a folder

A program counts if CPython runs it the same way under two hash seeds. It passes if standard
output, exit status and, after a failure, the last line of standard error are all the same.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple, TypeVar

HERE = Path(__file__).resolve().parent

CPYTHON_MODULES = """scope class super generators yield_from exceptions raise with patma
named_expressions keywordonlyarg positional_only_arg augassign bool int float list tuple dict set
range iter property descr coroutines exception_group except_star builtin unicode bytes grammar
itertools math re""".split()

# Without the modules on bytecode, the C API, networks, terminals and windows.
WIDE_MODULES = """argparse array ast asyncgen base64 binascii bisect bz2 calendar cmath cmd code_module
codeccallbacks codecencodings_cn codecencodings_jp codecs codeop configparser context contextlib_async
copyreg csv datetime decimal difflib email eof exception_hierarchy file fileio fnmatch frame genericalias
genericclass glob gzip hash hashlib heapq hmac htmlparser ipaddress json linecache lzma memoryio memoryview
minidom module ordered_dict pathlib pickle plistlib posixpath print pyexpat random reprlib runpy shlex
shutil source_encoding statistics strftime strptime struct structseq symtable sys_setprofile sys_settrace
tarfile tempfile time tokenize tomllib type_annotations types typing ucn unicodedata urlparse uuid warnings
weakref weakset xml_etree zipfile zlib""".split()

NEW_MODULES = CPYTHON_MODULES + """annotationlib asyncgen dataclasses enum fstring functools listcomps tstring
type_aliases type_annotations type_params typing""".split()

THREAD_MODULES = "thread threading threading_local queue sched".split()

LAMBDA_PY_ASSERTS = """\
def t_assertTrue(a, *m): assert a
def t_assertFalse(a, *m): assert not a
def t_assertEqual(a, b, *m): assert a == b, (a, b)
def t_assertNotEqual(a, b, *m): assert a != b, (a, b)
def t_assertIs(a, b, *m): assert a is b, (a, b)
def t_assertIsNot(a, b, *m): assert a is not b, (a, b)
def t_assertIn(a, b, *m): assert a in b, (a, b)
def t_assertNotIn(a, b, *m): assert a not in b, (a, b)
def t_fail(*m): assert False, m
def t_assertFail(*m): assert False, m
def t_assertRaises(kind, f, *args):
    try: f(*args)
    except kind: return
    assert False, "nothing raised"
"""

# Appended to programs that only assert, so that doing nothing does not pass.
REACHED_END = '\nif __name__ == "__main__": print("end")\n'


class Outcome(NamedTuple):
    status: int | None  # None after a time-out
    stdout: bytes
    error: bytes


Item = TypeVar("Item")
Scores = dict[str, str | None]  # case name -> why it failed, or None


def execute(command: list[str], program: Path, seconds: float, *args: str, seed: int = 0) -> Outcome:
    env = {**os.environ, "PYTHONHASHSEED": str(seed), "PYTHONDONTWRITEBYTECODE": "1"}
    try:
        done = subprocess.run([*command, program.name, *args], cwd=program.parent, env=env,
                              stdin=subprocess.DEVNULL, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired as late:
        return Outcome(None, late.stdout or b"", b"timed out")
    last = done.stderr.strip().rpartition(b"\n")[2]
    return Outcome(done.returncode, done.stdout, last if done.returncode else b"")


def difference(want: Outcome, got: Outcome) -> str | None:
    if got == want:
        return None
    if (got.status, got.error) != (want.status, want.error):
        return f"exit {got.status}: {got.error!r:.150}, expected exit {want.status}: {want.error!r:.150}"
    pairs = zip(want.stdout.splitlines() + [b"<end>"], got.stdout.splitlines() + [b"<end>"], strict=False)
    return next((f"printed {b!r:.150}, expected {a!r:.150}" for a, b in pairs if a != b), "line ends differ")


def score_programs(root: Path, programs: Iterable[Path], run: list[str], seconds: float,
                   keep_failing: bool = False) -> Scores:
    def judge(program: Path) -> Scores:
        want = execute([sys.executable], program, 20, seed=1)
        if want.status is None or (want.status and not keep_failing) or want.stdout.endswith(b"SKIP\n"):
            return {}
        if want != execute([sys.executable], program, 20, seed=2):
            return {}
        return {str(program.relative_to(root)): difference(want, execute(run, program, seconds))}

    return gather(judge, sorted(programs))


def gather(judge: Callable[[Item], Scores], items: Iterable[Item]) -> Scores:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return {name: why for part in pool.map(judge, items) for name, why in part.items()}


def scratch_copy(folder: Path, scratch: Path) -> Path:
    return Path(shutil.copytree(folder, scratch / "suite", symlinks=True))


def lambda_py(checkout: Path, scratch: Path, run: list[str], seconds: float) -> Scores:
    root = scratch_copy(checkout / "tests" / "python-reference", scratch)
    programs = list(root.rglob("*.py"))
    for program in programs:
        # Renamed because a leading ___ is mangled inside a class body.
        text, uses = re.subn(r"\b___(?=assert|fail)", "t_", program.read_text())
        program.write_text((LAMBDA_PY_ASSERTS if uses else "") + text + REACHED_END)
    return score_programs(root, programs, run, seconds)


def micropython(checkout: Path, scratch: Path, run: list[str], seconds: float, core: bool) -> Scores:
    root = scratch_copy(checkout / "tests", scratch)
    folders = ["basics", "float", "unicode"] + ([] if core else ["import"])
    programs = [p for folder in folders for p in (root / folder).glob("*.py")]
    if core:
        imports = re.compile(rb"^\s*(?:import|from) +(?!(?:sys|math|builtins)(?: import|\s*$))\w", re.M)
        programs = [p for p in programs if not imports.search(p.read_bytes())]
    return score_programs(root, programs, run, seconds)


def passing_tests(command: list[str], module: str, scratch: Path, seconds: float,
                  *flags: str) -> tuple[set[str], str]:
    """The tests of one module that pass, resuming after each test that crashes or hangs."""
    folder = Path(tempfile.mkdtemp(dir=scratch))
    driver = Path(shutil.copy(HERE / "unittest_driver.py", folder))
    passed: set[str] = set()
    start = 0
    for _ in range(8):
        outcome = execute(command, driver, seconds, module, str(start), *flags)
        text = outcome.stdout.decode(errors="replace")
        passed.update(re.findall(r"^@@pass (.+)$", text, re.M))
        begun = re.findall(r"^@@start (\d+)$", text, re.M)
        if "@@done" in text or not begun:
            break
        start = int(begun[-1]) + 1
    return passed, outcome.error.decode(errors="replace")


def cpython(modules: list[str], scratch: Path, run: list[str], seconds: float, *flags: str) -> Scores:
    def judge(name: str) -> Scores:
        module = "test.test_" + name.removeprefix("test_")
        want, error = passing_tests([sys.executable], module, scratch, 300, *flags)
        if not want:
            print(f"{module}: left out, since CPython passes none of it. {error:.120}")
            return {}
        got, error = passing_tests(run, module, scratch, seconds * 6, *flags)
        print(f"{module}: {len(got & want)}/{len(want)} {error:.120}", flush=True)
        return {f"{module}:{test}": None if test in got else "failed" for test in sorted(want)}

    return gather(judge, modules)


def cpython_3_14(checkout: Path, scratch: Path, run: list[str], seconds: float) -> Scores:
    """RustPython marks the tests that it fails. Without the marks they are CPython's."""
    root = Path(shutil.copytree(checkout / "Lib" / "test", scratch / "library" / "test"))
    mark = re.compile(rb"^ *@unittest\.(?:expected|skip).*RUSTPYTHON.*\n", re.M)
    for path in root.rglob("*.py"):
        path.write_bytes(mark.sub(b"", path.read_bytes()))
    os.environ["PYTHONPATH"] = str(root.parent)
    return cpython(NEW_MODULES, scratch, run, seconds)


def parser(description: str | None) -> argparse.ArgumentParser:
    cli = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    cli.add_argument("suite")
    cli.add_argument("where", nargs="*")
    cli.add_argument("--run", required=True, type=resolve, help="the command that runs a script")
    cli.add_argument("--seconds", type=float, default=20, help="time allowed for one program")
    cli.add_argument("--at-least", type=float, default=0, metavar="PERCENT", help="exit 1 below this")
    cli.add_argument("--quiet", action="store_true", help="do not list failures")
    return cli


def resolve(command: str) -> list[str]:
    program, *args = shlex.split(command)
    found = shutil.which(program) or sys.exit(f"{program}: not found")
    return [os.path.abspath(found), *args]


def report(scores: Scores, options: argparse.Namespace) -> int:
    if not scores:
        sys.exit(f"{options.suite}: no test found")
    failures = {name: why for name, why in scores.items() if why}
    if not options.quiet:
        for name, why in failures.items():
            print(f"FAIL {name}: {why}")
    passed = len(scores) - len(failures)
    percent = 100 * passed / len(scores)
    print(f"{options.suite}: {passed}/{len(scores)} ({percent:.1f}%)")
    return int(percent < options.at_least)


def main() -> int:
    options = parser(__doc__).parse_args()
    installed = ("cpython", "cpython-wide", "cpython-threads", "cpython-new")
    if options.suite not in installed and len(options.where) != 1:
        sys.exit(f"{options.suite} takes one folder")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        how = (options.run, options.seconds)
        match options.suite:
            case "cpython":
                scores = cpython(options.where or CPYTHON_MODULES, scratch, *how)
            case "cpython-wide":
                scores = cpython(WIDE_MODULES, scratch, *how)
            case "cpython-threads":
                scores = cpython(THREAD_MODULES, scratch, *how, "--threads")
            case "cpython-new":
                scores = cpython(NEW_MODULES, scratch, *how)
            case "cpython-3.14":
                scores = cpython_3_14(Path(options.where[0]), scratch, *how)
            case "lambda-py":
                scores = lambda_py(Path(options.where[0]), scratch, *how)
            case "micropython" | "micropython-core":
                core = options.suite.endswith("core")
                scores = micropython(Path(options.where[0]), scratch, *how, core=core)
            case "programs":
                root = Path(options.where[0]).resolve()
                scores = score_programs(root, root.rglob("*.py"), *how, keep_failing=True)
            case other:
                sys.exit(f"unknown suite {other}")
    return report(scores, options)


if __name__ == "__main__":
    sys.exit(main())
