"""Compares lpy with CPython on generated programs: `python3 -m tools.differential --help`."""

import argparse
import random
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from .oracle import cap_memory, difference, on_cpython, on_lpy
from .programs import KINDS, Program, generate
from .shrink import shrink


@dataclass(frozen=True)
class Finding:
    """A program that lpy runs wrongly in one mode."""

    seed: int
    program: Program
    mode: str
    difference: str


def examine(lpy: str, seed: int, kind: str | None, reference_every: int) -> Finding | None:
    program = generate(seed, kind)
    expected = on_cpython(program.source)
    if expected.status != 0:
        blame = f"the generator is at fault: CPython's status is {expected.status}"
        return Finding(seed, program, "machine", blame)
    modes = ["machine", "specialised"]
    if reference_every and seed % reference_every == 0:
        modes.append("reference")
    for mode in modes:
        if found := difference(expected, on_lpy(lpy, mode, program.source)):
            return Finding(seed, program, mode, found)
    return None


def shrunk(lpy: str, finding: Finding, attempts: int) -> str:
    """The preamble stays whole, or the program would come to differ in when things are finalised."""
    preamble = finding.program.preamble

    def fails(body: str) -> bool:
        expected = on_cpython(preamble + body, seconds=2)
        is_repeatable = expected.status == 0 and " at 0x" not in expected.output
        return is_repeatable and expected != on_lpy(lpy, finding.mode, preamble + body)

    return preamble + shrink(finding.program.body, fails, attempts)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m tools.differential", description=__doc__)
    option = parser.add_argument
    option("--lpy", default="target/release/lpy", help="the binary to test (%(default)s)")
    option("--seed", type=int, default=random.randrange(10**9), help="the first seed (a fresh one)")
    option("--count", type=int, default=20_000, help="how many programs to run (%(default)s)")
    option("--kind", choices=KINDS, help="write only programs of this kind")
    option("--reference-every", type=int, default=20, metavar="N", help="use that engine on 1 in N, or 0")
    option("--shrink", type=int, default=1000, metavar="N", help="attempts for each finding (%(default)s)")
    option("--findings", type=Path, default=Path("target/findings"), help="where they go (%(default)s)")
    option("--jobs", type=int, default=2, help="how many programs run at once (%(default)s)")
    option("--show", action="store_true", help="print the program of the seed, and run nothing")
    arguments = parser.parse_args()
    if sys.version_info[:2] != (3, 11):
        parser.error("this interpreter is the oracle, so it must be CPython 3.11")
    if not arguments.show and not Path(arguments.lpy).is_file():
        parser.error(f"there is no {arguments.lpy}: run `cargo build --release`, or give --lpy")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    warnings.simplefilter("ignore", SyntaxWarning)
    if arguments.show:
        print(generate(arguments.seed, arguments.kind).source, end="")
        return 0
    cap_memory()
    seeds = range(arguments.seed, arguments.seed + arguments.count)
    print(f"seeds {seeds.start} to {seeds.stop - 1}", flush=True)
    failures = 0
    with ThreadPoolExecutor(arguments.jobs) as pool:
        lpy, kind, reference_every = arguments.lpy, arguments.kind, arguments.reference_every
        findings = pool.map(lambda seed: examine(lpy, seed, kind, reference_every), seeds)
        for done, finding in enumerate(findings):
            if done and done % 100 == 0:
                print(f"{done} run", flush=True)
            if finding is None:
                continue
            failures += 1
            print(f"seed {finding.seed}, {finding.mode}: {finding.difference}", flush=True)
            path = arguments.findings / f"{finding.seed}.py"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(shrunk(arguments.lpy, finding, arguments.shrink), encoding="utf-8")
            print(f"  saved as {path}", flush=True)
    print(f"{len(seeds) - failures} of {len(seeds)} programs agree")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
