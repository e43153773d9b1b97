#!/usr/bin/env python3
"""Time lpy beside CPython, turn about, and check that both print the same.

For each program this prints the median ratio of wall time and the ratio of peak memory, and for
each folder the geometric mean of the time ratios. A program's line `SCALE = 1` sets its size.
docs/performance.md has the figures.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
GNU_TIME = "/usr/bin/time"


class Run(NamedTuple):
    seconds: float
    kilobytes: int
    output: bytes | None


def measure(command: list[str], program: Path) -> Run:
    with tempfile.NamedTemporaryFile("r") as peak:
        watched = [GNU_TIME, "-q", "-f", "%M", "-o", peak.name, *command, program.name]
        environment = {**os.environ, "PYTHONHASHSEED": "0"}
        start = time.perf_counter()
        done = subprocess.run(
            watched, cwd=program.parent, env=environment, stdout=subprocess.PIPE, check=False
        )
        seconds = time.perf_counter() - start
        return Run(seconds, int(peak.read()), None if done.returncode else done.stdout)


def compare(program: Path, python: list[str], lpy: list[str], rounds: int) -> float | None:
    """Prints a program's line, and gives its time ratio unless its output is wrong."""
    # The first run of each fills its cache of modules.
    expected, got = measure(python, program), measure(lpy, program)
    if expected.output is None or got.output != expected.output:
        print(f"{program.stem:22} failed, or printed something else")
        return None
    pairs = [(measure(python, program), measure(lpy, program)) for _ in range(rounds)]
    ratio = statistics.median(ours.seconds / theirs.seconds for theirs, ours in pairs)
    theirs, ours = pairs[-1]
    memory = ours.kilobytes / theirs.kilobytes
    print(f"{program.stem:22} CPython {theirs.seconds:6.3f} s  time x{ratio:.2f}  memory x{memory:.2f}")
    return ratio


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


def main() -> int:
    folders = sorted(path for path in HERE.iterdir() if path.is_dir() and any(path.glob("*.py")))
    python = shutil.which("/usr/bin/python3.11") or sys.executable
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("folders", nargs="*", type=Path, default=folders)
    cli.add_argument("--lpy", type=Path, default=HERE.parent / "target/release/lpy")
    cli.add_argument("--python", default=python, help="the baseline (default: %(default)s)")
    cli.add_argument("--rounds", type=int, default=5)
    cli.add_argument("--scale", type=int, default=1, help="multiply the size of each program")
    cli.add_argument("--operations", action="store_true", help="time single statements instead")
    options = cli.parse_args()
    if not options.lpy.is_file():
        sys.exit(f"{options.lpy} is missing: run `cargo build --release`")
    if not shutil.which(GNU_TIME):
        sys.exit(f"{GNU_TIME} is missing: install GNU time")

    lpy, wrong = [str(options.lpy.resolve()), "run"], 0
    if options.operations:
        compare_operations([options.python], lpy, options.rounds)
        return 0
    for folder in options.folders:
        with tempfile.TemporaryDirectory() as copies:
            programs = sorted(folder.resolve().glob("*.py"))
            if options.scale != 1:
                programs = [scaled(program, options.scale, Path(copies)) for program in programs]
            results = [compare(path, [options.python], lpy, options.rounds) for path in programs]
        ratios = [ratio for ratio in results if ratio is not None]
        wrong += len(results) - len(ratios)
        if ratios:
            print(f"{folder.name}: geometric mean x{statistics.geometric_mean(ratios):.2f}\n")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
