# The source lines and the marks in a report, and the report of an exception that is ignored.
import gc
import sys


class Capture:
    def write(self, text):
        for address in (f" at {id(Fragile.__del__):#x}", __file__):
            text = text.replace(address, "")
        sys.stdout.write(text)

    def flush(self):
        pass


def report(function):
    try:
        function()
    except Exception as error:
        error.__traceback__ = error.__traceback__.tb_next
        sys.excepthook(type(error), error, error.__traceback__)


def fail(*arguments):
    raise ValueError("two\nlines")


class Fragile:
    def __del__(self):
        try:
            {}[0]
        except KeyError:
            print(fail())


sys.stderr = Capture()


@report
def long_call():
    print(fail(1,
               2,

               3,
               4,
               5,
               6), 7)


@report
def operator_on_its_own_line():
    total = (1 +  # one
             2
             # and then
             -
             None)


@report
def parenthesis_after_operator():
    return "é"+(1)


@report
def only_passes_on():
    result = fail(1,
                  2)


@report
def in_a_group():
    raise ExceptionGroup(
        "group",
        [KeyError(1)],
    )


for place in ("f", 1, 2, "abcdef\n", 1, 4), ("f", 1, 2, "abcdef", 2, 1), ("f", None, None, None):
    sys.excepthook(None, IndentationError("message", place), None)

Fragile()
gc.collect()
