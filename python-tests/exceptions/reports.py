# The report of an uncaught exception. Not for CPython before 3.11.7, which may misplace a caret.
import sys


class Capture:
    def write(self, text):
        sys.stdout.write(text.replace(__file__, "reports.py"))

    def flush(self):
        pass


def report(function):
    try:
        function()
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)


sys.stderr = Capture()


@report
def chained():
    try:
        return {"a": {}}["a"]["b"]
    except KeyError as error:
        error.add_note("two\nlines")
        try:
            return (1 + 1) // 0
        except ZeroDivisionError as second:
            raise ValueError("last") from second


@report
def repeated(depth=6):
    def descend(depth):
        return descend(depth - 1) if depth else [].apend

    descend(depth)


@report
def misspelt():
    total = 1
    print(totl)


@report
def grouped():
    raise ExceptionGroup("outer", [KeyError(1), ExceptionGroup("inner", [ValueError()] * 17)])


@report
def syntax():
    raise SyntaxError("bad", ("file.py", 3, 7, "  a = b c\n", 3, 10))
