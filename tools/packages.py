"""Run the test suites of packages from PyPI under plain `-m pytest`, with CPython 3.11 as the oracle.

    packages.py --run 'target/release/lpy run' [NAME==VERSION:TESTS ...] [--at-least PERCENT]

Each source distribution is unpacked into a cache, beside a virtual environment that holds pytest and no
compiled module. A test counts if CPython passes it. What CPython passes is remembered between runs.
"""

import argparse
import os
import shlex
import subprocess
import sys
import tarfile
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from score import Scores, report, resolve

PACKAGES = [
    "attrs==26.1.0:tests/test_annotations.py,tests/test_slots.py,"
    "tests/test_next_gen.py,tests/test_validators.py",
    "click==8.5.1:tests",
    "jinja2==3.1.6:tests",
    "more-itertools==11.2.1:tests",
    "networkx==3.6.1:networkx/classes,networkx/readwrite",
    "pyflakes==4.1.0:pyflakes/test",
    "sympy==1.14.0:sympy/core/tests/test_arit.py,sympy/core/tests/test_expr.py,"
    "sympy/polys/tests/test_polytools.py",
    "toolz==1.2.0:toolz/tests",
]
TOOLS = [
    "pytest==9.2.0",
    "hypothesis==6.100.0",
    "markupsafe",
    "mpmath==1.3.0",
    "trio",
    "pyyaml",
    "simplejson",
]
CACHE = Path(tempfile.gettempdir(), "lpy-packages")
VENV = CACHE / "venv"

RECORDER = """\
import os
def pytest_runtest_logreport(report):
    if report.when == "call" and report.passed:
        with open(os.environ["PASSED_TESTS"], "a", encoding="utf-8") as file:
            print(ascii(report.nodeid), file=file)
"""


def pip(*args: str) -> None:
    subprocess.run(
        [VENV / "bin" / "python", "-m", "pip", "--quiet", "--disable-pip-version-check", *args], check=True
    )


def prepare(requirement: str) -> Path:
    """The unpacked source of a package, which is also installed, for its metadata and dependencies."""
    if not VENV.exists():
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
        pip("install", *TOOLS)
        (VENV / "lib" / "python3.11" / "site-packages" / "recorder.py").write_text(RECORDER)
    folder = CACHE / requirement
    if not folder.exists():
        pip("install", requirement)
        pip(
            "download",
            "--no-deps",
            "--no-binary",
            requirement.partition("==")[0],
            "-d",
            str(folder),
            requirement,
        )
        with tarfile.open(next(folder.glob("*.tar.gz"))) as archive:
            archive.extractall(folder)
        for compiled in VENV.rglob("*.so"):
            compiled.unlink()
    return next(path for path in folder.iterdir() if path.is_dir())


def passing(command: list[str], source: Path, tests: list[str], record: Path, seconds: float) -> str:
    """Writes the names of the tests that pass to `record`, and gives pytest's last words."""
    record.write_text("")
    env = {**os.environ, "VIRTUAL_ENV": str(VENV), "PYTHONHASHSEED": "0", "PASSED_TESTS": str(record)}
    env.pop("PYTHONPATH", None)
    arguments = [
        "-m",
        "pytest",
        "-q",
        "--tb=line",
        "-p",
        "recorder",
        "--continue-on-collection-errors",
        *tests,
    ]
    log = record.with_suffix(".log")
    start = time.perf_counter()
    with log.open("wb") as out:
        try:
            subprocess.run(
                [*command, *arguments],
                cwd=source,
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=out,
                timeout=seconds,
            )
        except subprocess.TimeoutExpired:
            return "timed out"
    last = log.read_text(errors="replace").strip().rpartition("\n")[2]
    return f"{time.perf_counter() - start:.0f} s, {last:.100}"


def main() -> int:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    cli.add_argument("packages", nargs="*", default=PACKAGES)
    cli.add_argument("--run", required=True, type=resolve)
    cli.add_argument(
        "--with", dest="extra", default=[], type=shlex.split, help="more options for pytest, to diagnose"
    )
    cli.add_argument("--seconds", type=float, default=900, help="time allowed for one package")
    cli.add_argument("--at-least", type=float, default=0, metavar="PERCENT")
    cli.add_argument("--quiet", action="store_true", help="do not list failures")
    options = cli.parse_args()
    options.suite = "packages"
    sources = {package: prepare(package.partition(":")[0]) for package in options.packages}

    def judge(package: str) -> Scores:
        name, _, paths = package.partition(":")
        source, tests = sources[package], paths.split(",")
        oracle, ours = source.parent / "cpython.txt", source.parent / "ours.txt"
        if not oracle.exists() or not oracle.stat().st_size:
            passing([str(VENV / "bin" / "python")], source, tests, oracle, options.seconds)
        want = set(oracle.read_text().splitlines()) or sys.exit(f"CPython passes nothing of {name}")
        ending = passing(options.run, source, tests + options.extra, ours, options.seconds)
        got = set(ours.read_text().splitlines())
        print(f"{name}: {len(want & got)}/{len(want)} ({ending})", flush=True)
        return {f"{name}:{test}": None if test in got else "failed" for test in sorted(want)}

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        scores = {name: why for part in pool.map(judge, sources) for name, why in part.items()}
    print(f"pytest's output is in {CACHE}/*/ours.log")
    return report(scores, options)


if __name__ == "__main__":
    sys.exit(main())
