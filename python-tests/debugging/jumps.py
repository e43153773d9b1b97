"""A trace function moves a frame to another line by setting `f_lineno`."""
import _warnings
import sys

_warnings.filters.insert(0, ("ignore", None, RuntimeWarning, None, 0))
done = []


class Manager:
    def __enter__(self): done.append("enter")
    def __exit__(self, *details): done.append("exit")


def body(do):
    do(1)
    for i in "ab":
        do(3)
        do(i)
    else:
        do(6)
    try:
        do(8)
        1 / 0
    except KeyError:
        do(11)
    except ZeroDivisionError:
        do(13)
    finally:
        do(15)
    with Manager():
        do(17)
        do(18)
    while len(done) < 3:
        do(20)
    do(i)


def jump(start, end, stays=True):
    waiting = [True]

    def tracer(frame, event, argument):
        first = body.__code__.co_firstlineno
        if event == "line" and waiting and frame.f_lineno - first == start:
            waiting.clear()
            try:
                frame.f_lineno = first + end
                done.append(f"to{frame.f_lineno - first}")
            except ValueError as error:
                done.append(f"({str(error).split(' comes')[-1]})")
            if not stays:
                sys.settrace(None)
        return tracer

    sys.settrace(tracer)
    try:
        body(done.append)
    except NameError as error:
        done.append(type(error).__name__)
    sys.settrace(None)
    print(start, end, ":", *done)
    done.clear()


for _ in range(120):
    body(done.append)
done.clear()
for start, end in [(1, 6), (1, 5), (1, 8), (1, 15), (1, 20), (3, 4), (4, 3), (4, 1), (3, 21), (13, 11),
                   (13, 1), (15, 8), (17, 18), (18, 17), (17, 19), (21, 16),
                   (1, 3), (1, 11), (8, 13), (1, 17), (1, 22)]:
    jump(start, end)
jump(3, 8, stays=False)
