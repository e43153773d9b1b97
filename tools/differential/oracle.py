"""Runs a program on CPython and on lpy, and says where they differ."""

import os
import resource
import subprocess
import sys
from dataclasses import dataclass
from itertools import zip_longest

# The ways in which lpy can run a program.
MODES = {
    "machine": [],
    "specialised": ["--warm-up", "1"],
    "reference": ["--engine", "reference"],
}


@dataclass(frozen=True)
class Outcome:
    """How a run ended. It has no status if it ran out of time."""

    status: int | None
    output: str


def cap_memory() -> None:
    """Bounds this process and those that it starts: shrinking can remove what kept values small."""
    resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))


def run(command: list[str], source: str, seconds: float) -> Outcome:
    version = "{}.{}".format(*sys.version_info)
    environment = {"PYTHONHASHSEED": "0", "PYTHONUTF8": "1", "LPY_PYTHON_VERSION": version}
    try:
        done = subprocess.run(
            [*command, "-"],
            input=source.encode(),
            capture_output=True,
            timeout=seconds,
            env=os.environ | environment,
        )
    except subprocess.TimeoutExpired:
        return Outcome(None, "")
    return Outcome(done.returncode, done.stdout.decode(errors="replace"))


def on_cpython(source: str, seconds: float = 30) -> Outcome:
    return run([sys.executable, "-S"], source, seconds)


def on_lpy(lpy: str, mode: str, source: str) -> Outcome:
    return run([lpy, "run", *MODES[mode]], source, 120)


def difference(expected: Outcome, actual: Outcome) -> str | None:
    """The first place at which two outcomes differ."""
    if expected.status != actual.status:
        return f"the status is {actual.status}, not {expected.status}"
    for wanted, got in zip_longest(expected.output.split("\n"), actual.output.split("\n"), fillvalue="<end>"):
        if wanted != got:
            start = max(len(os.path.commonprefix([wanted, got])) - 90, 0)
            return f"the output differs\n  CPython: {wanted[start:][:200]}\n  lpy:     {got[start:][:200]}"
    return None
