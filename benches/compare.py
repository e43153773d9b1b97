#!/usr/bin/env python3
"""Time lpy beside CPython, turn about, and check that both print the same.

For each program this prints the median ratio of wall time and the ratio of peak memory, and for
each folder the geometric mean of the time ratios. A program's line `SCALE = 1` sets its size.
A folder with a requirements.txt holds applications: their packages are installed first, and their
first run and warm state are timed apart. docs/performance.md has the figures.
"""

import argparse
import csv
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
GNU_TIME = "/usr/bin/time"


class Run(NamedTuple):
    seconds: float
    kilobytes: int
    output: bytes | None
    started: float
    errors: str


def measure(command: list[str], program: Path) -> Run:
    with tempfile.NamedTemporaryFile("r") as peak:
        watched = [GNU_TIME, "-q", "-f", "%M", "-o", peak.name, *command, program.name]
        start = time.monotonic()
        done = subprocess.run(watched, cwd=program.parent, capture_output=True, check=False)
        seconds = time.monotonic() - start
        output = None if done.returncode else done.stdout
        return Run(seconds, int(peak.read()), output, start, done.stderr.decode(errors="replace"))


def whole_run(run: Run) -> dict[str, float]:
    return {"time": run.seconds}


def first_and_warm(run: Run) -> dict[str, float]:
    """Reads the report of applications/_rounds.py. The second round is still warming up."""
    first_ended, _, *warm = map(float, run.errors.splitlines()[-1].split())
    return {"first": first_ended - run.started, "warm": statistics.mean(warm)}


def compare(
    program: Path, python: list[str], lpy: list[str], rounds: int, times: Callable[[Run], dict[str, float]]
) -> dict[str, float] | None:
    """Prints a program's line, and gives its ratios unless its output is wrong."""
    # The first run of each fills its cache of modules.
    expected, got = measure(python, program), measure(lpy, program)
    if expected.output is None or got.output != expected.output:
        print(f"{program.stem:22} failed, or printed something else")
        print(expected.errors, got.errors, sep="", end="", file=sys.stderr)
        return None
    pairs = [(measure(python, program), measure(lpy, program)) for _ in range(rounds)]
    ratios = {
        name: statistics.median(times(ours)[name] / times(theirs)[name] for theirs, ours in pairs)
        for name in times(expected)
    }
    theirs, ours = pairs[-1]
    ratios["memory"] = ours.kilobytes / theirs.kilobytes
    print(f"{program.stem:22} CPython {theirs.seconds:6.3f} s  {show(ratios)}", flush=True)
    return ratios


def show(ratios: dict[str, float]) -> str:
    return "  ".join(f"{name} x{ratio:.2f}" for name, ratio in ratios.items())


def install(requirements: Path, packages: Path) -> None:
    """Installs the pinned packages without their compiled extensions, so that both run the same code."""
    installed = packages / requirements.name
    if installed.is_file() and installed.read_bytes() == requirements.read_bytes():
        return
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--upgrade", "--no-deps", "--no-compile"]
    if subprocess.run([*pip, "--target", packages, "--requirement", requirements], check=False).returncode:
        sys.exit(f"pip could not install the packages of {requirements}")
    for record in packages.glob("*.dist-info/RECORD"):
        for name, *_ in csv.reader(record.read_text(encoding="utf-8").splitlines()):
            if name.endswith(".so"):
                (packages / name).unlink(missing_ok=True)
    shutil.copy(requirements, installed)


def scaled(program: Path, scale: int, folder: Path) -> Path:
    """A copy of a program that does so many times the work."""
    copy, text = folder / program.name, program.read_text(encoding="utf-8")
    copy.write_text(text.replace("SCALE = 1\n", f"SCALE = {scale}\n"), encoding="utf-8")
    return copy


def compare_operations(python: list[str], lpy: list[str], rounds: int) -> None:
    """Prints the ratio for each statement of operations.py, the worst first."""
    theirs: dict[str, list[float]] = {}
    ours: dict[str, list[float]] = {}
    for command, times in [(python, theirs), (lpy, ours)] * rounds:
        output = measure(command, HERE / "operations.py").output or sys.exit("operations.py failed")
        for line in output.decode().splitlines():
            seconds, statement = line.split(" ", 1)
            times.setdefault(statement, []).append(float(seconds))
    ratios = {statement: min(ours[statement]) / min(theirs[statement]) for statement in theirs}
    for statement in sorted(ratios, key=ratios.__getitem__, reverse=True):
        print(f"x{ratios[statement]:<5.2f} CPython {min(theirs[statement]) * 1e9:5.0f} ns  {statement}")
    print(f"{len(ratios)} operations: geometric mean x{statistics.geometric_mean(ratios.values()):.2f}")


def compare_programs(path: Path, lpy: list[str], options: argparse.Namespace) -> bool:
    """Compares a program, or those of a folder, and says whether all printed the same."""
    programs = sorted(path.glob("[!_]*.py")) if path.is_dir() else [path]
    requirements = (path if path.is_dir() else path.parent) / "requirements.txt"
    python, times = [options.python], whole_run
    with tempfile.TemporaryDirectory() as copies:
        if requirements.is_file():
            install(requirements, options.packages)
            with_packages = ["env", f"PYTHONPATH={options.packages.resolve()}"]
            python, lpy, times = with_packages + python, with_packages + lpy, first_and_warm
        elif options.scale != 1:
            programs = [scaled(program, options.scale, Path(copies)) for program in programs]
        results = [compare(program, python, lpy, options.rounds, times) for program in programs]
    rows = [ratios for ratios in results if ratios is not None]
    if len(rows) > 1:
        means = {name: statistics.geometric_mean(row[name] for row in rows) for name in rows[0]}
        print(f"{path.name}: geometric mean  {show(means)}\n")
    return len(rows) == len(results)


def main() -> int:
    folders = sorted(path for path in HERE.iterdir() if path.is_dir() and any(path.glob("*.py")))
    python = shutil.which("/usr/bin/python3.11") or sys.executable
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("paths", nargs="*", type=Path, default=folders, help="folders, or single programs")
    cli.add_argument("--lpy", type=Path, default=HERE.parent / "target/release/lpy")
    cli.add_argument("--python", default=python, help="the baseline (default: %(default)s)")
    cli.add_argument("--rounds", type=int, default=5)
    cli.add_argument("--scale", type=int, default=1, help="multiply the size of each program")
    cli.add_argument("--operations", action="store_true", help="time single statements instead")
    cli.add_argument(
        "--packages",
        type=Path,
        default=HERE.parent / "target/applications",
        help="where the applications' packages are installed (default: %(default)s)",
    )
    options = cli.parse_args()
    if not options.lpy.is_file():
        sys.exit(f"{options.lpy} is missing: run `cargo build --release`")
    if not shutil.which(GNU_TIME):
        sys.exit(f"{GNU_TIME} is missing: install GNU time")
    for path in options.paths:
        if not path.exists():
            sys.exit(f"{path} is missing")

    os.environ["PYTHONHASHSEED"] = "0"
    # CPython would compile its modules again on every run.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    lpy = [str(options.lpy.resolve()), "run"]
    if options.operations:
        compare_operations([options.python], lpy, options.rounds)
        return 0
    agreed = [compare_programs(path.resolve(), lpy, options) for path in options.paths]
    return int(not all(agreed))


if __name__ == "__main__":
    sys.exit(main())
