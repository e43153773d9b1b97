# Every way out of a `try` runs its `finally`, which may take another.
import sys


def leave(how, then):
    for turn in range(2):
        try:
            if how == "return":
                return "body"
            if how == "break":
                break
            if how == "continue":
                continue
            if how == "raise":
                raise KeyError
        finally:
            print(type(sys.exc_info()[1]).__name__, end=" ")
            if then == "return":
                return "finally"
            if then == "break":
                break
            if then == "continue":
                continue
            if then == "raise":
                raise ValueError
    return turn


ways = ["fall", "return", "break", "continue", "raise"]
for how in ways:
    for then in ways:
        try:
            print(how, then, leave(how, then))
        except Exception as error:
            print(how, then, repr(error), repr(error.__context__))


def keeps_value():
    x = 1
    try:
        return x
    finally:
        x = 2


print(keeps_value(), sys.exc_info())
