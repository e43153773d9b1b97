"""The frames of generators, and the line that a frame is left at."""
import gc
import sys
import _weakref


def generator(argument):
    try:
        yield argument, sys._getframe()
    finally:
        print("closed")


fresh = generator("given")
frame = fresh.gi_frame
frame.f_locals["argument"] = "written"
value, running = next(fresh)
print(value, running is frame, fresh.gi_frame is frame)
fresh.close()

unseen = generator(None)
try:
    next(unseen)[1].clear()
except RuntimeError as error:
    print(error)
print(next(unseen, "done"))


class Manager:
    def __enter__(self): pass
    def __exit__(self, *details): pass


def through_with():
    with Manager():
        1 / 0


def through_handler():
    try:
        1 / 0
    except ZeroDivisionError as error:
        {}[0]


def through_finally():
    try:
        1 / 0
    finally:
        error = None
        pass


for function in (through_with, through_handler, through_finally):
    try:
        function()
    except Exception as error:
        entry, first = error.__traceback__.tb_next, function.__code__.co_firstlineno
        print(function.__name__, entry.tb_lineno - first, entry.tb_frame.f_lineno - first)


def lets_go():
    value = Manager()
    reference = _weakref.ref(value)
    sys._getframe().f_lineno
    del value
    gc.collect()
    print(reference())


lets_go()
