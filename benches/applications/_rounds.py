"""Runs a workload several times over, and reports on it to compare.py."""

import sys
import time
import zlib


def run(work):
    """Prints a digest of each round's text. An argument of the command sets the number of rounds.

    Standard error gets the time on the system's clock at which the first round ended, and then the
    length of each later round.
    """
    times = []
    for number in range(int(sys.argv[1]) if sys.argv[1:] else 5):
        start = time.monotonic() if number else 0
        text = work()
        times.append(time.monotonic() - start)
        print(len(text), zlib.crc32(text.encode()))
    print(*times, file=sys.stderr)
