# What each exception class takes from its arguments.
def attempt(source):
    try:
        print(source, "->", repr(eval(source)))
    except BaseException as error:
        print(source, "raises", type(error).__name__, error)


for source in """
ValueError(), ValueError(1), ValueError(1, 2), str(ValueError(1, 2)), str(KeyError("k"))
ValueError(a=1)
StopIteration(1, 2).value, SystemExit().code, SystemExit(1, 2).code
OSError(2, "gone"), str(OSError(13, "no", "a", None, "b")), OSError(2, "gone", "a").args
OSError(2, "gone", "a").__reduce__(), OSError(1).errno, BlockingIOError(11, "", 5).characters_written
ImportError("m", name="n").name, ImportError("m", path="p").__reduce__()
ImportError(other=1)
AttributeError("m", name="n", obj=1).obj, NameError(name="n").name
str(SyntaxError("bad", ("dir/f.py", 3, 1, "text"))), SyntaxError("bad").lineno
SyntaxError("bad", (1, 2))
str(UnicodeEncodeError("ascii", "aé", 1, 2, "why")), str(UnicodeTranslateError("abc", 0, 2, "why"))
str(UnicodeDecodeError("utf-8", bytearray(b"\\xff"), 0, 1, "why"))
UnicodeDecodeError("utf-8", "text", 0, 1, "why")
UnicodeEncodeError(1)
setattr(ValueError(), "__cause__", 1)
delattr(ValueError(), "__context__")
ValueError().with_traceback(1)
ValueError().add_note(1)
""".strip().splitlines():
    attempt(source)
