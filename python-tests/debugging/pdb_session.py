"""Stepping through a function under pdb, and looking at it after it has failed."""
import io
import pdb
import sys


def square(n):
    result = n * n
    return result


def work(debugger):
    total = 0
    debugger.set_trace()
    for i in range(3):
        total += square(i)
    print("total", total)
    print("skipped")
    return total / 0


class Debugger(pdb.Pdb):
    def __init__(self, commands):
        super().__init__(stdin=io.StringIO(commands.replace("; ", "\n")), stdout=io.StringIO(),
                         nosigint=True, readrc=False)
        self.prompt = ""

    def precmd(self, line):
        if not line.startswith("_pdbcmd"):
            print(f"{self.curframe.f_code.co_name}:{self.stack[self.curindex][1]}", line)
        return line

    def message(self, text, end=None):
        if __file__ not in str(text) and not str(text).startswith(("Breakpoint", "Deleted")):
            print("   ", text)


try:
    work(Debugger("until 16; step; step; p n; !n = 7; up; p i, total; down; return; next; until; "
                  "break 18; continue; jump 19; clear 1; continue"))
except ZeroDivisionError as error:
    debugger = Debugger("p total; up; down; quit")
    debugger.reset()
    debugger.interaction(None, error.__traceback__)
print(sys.gettrace())
