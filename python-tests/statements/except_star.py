# Each `except*` clause takes its part of a group.
import sys


def group():
    return ExceptionGroup("top", [KeyError(1), ExceptionGroup("in", [ValueError(2), OSError(3)])])


def attempt(error, action):
    try:
        try:
            raise error
        except* KeyError as part:
            print("keys", repr(part), sys.exc_info()[1] is part)
            if action == "again":
                raise
            if action == "named":
                raise part
            if action == "new":
                raise TypeError("new")
        except* (KeyError, ValueError) as part:
            print("values", repr(part))
        finally:
            print("finally")
    except Exception as rest:
        print("rest", repr(rest))


for action in ("none", "again", "named", "new"):
    attempt(group(), action)
    attempt(KeyError(0), action)
attempt(OSError(), "none")

try:
    pass
except* KeyError:
    print("not reached")
else:
    print("else")

for classes in (ExceptionGroup, (KeyError, BaseExceptionGroup), 1):
    try:
        try:
            raise KeyError
        except* classes:
            pass
    except TypeError as error:
        print(error)
