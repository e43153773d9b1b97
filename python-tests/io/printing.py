print("before sys", "é", 1.5, sep="|", end="!\n")
import sys


class Recorder:
    def write(self, text):
        sys.__stdout__.write(f"<{text}>")

    def flush(self):
        sys.__stdout__.write("flushed\n")


print(1, 2, file=Recorder(), flush=True)
sys.stdout = None
print("unseen")
sys.stdout = sys.__stdout__
print(sys.stdout.write("written\n"), sys.stdout.name, sys.stdout.mode, sys.stderr.errors, flush=True)
sys.stdout.buffer.write(b"bytes\n")
for options in [{"sep": 1}, {"end": b""}, {"file": 3}]:
    try:
        print(**options)
    except Exception as error:
        print(type(error).__name__, error)

import io

sys.stdin = io.StringIO("first\nlast")
print(input("prompt: "), input())
try:
    input()
except EOFError as error:
    print(error)
