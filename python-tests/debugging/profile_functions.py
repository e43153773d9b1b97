"""What a profile function hears, and what `cProfile` counts."""
import _lsprof
import sys

events = []


def note(frame, event, argument):
    events.append(f"{event}:{argument.__qualname__ if event.startswith('c_') else argument}")


def numbers():
    yield 1
    return 2


def work(depth):
    items = [len("a"), int("2")]
    items.append(max(1, 2, key=abs))
    list.sort(items)
    divmod(*items[:2])
    for item in numbers():
        pass
    try:
        items.index(9)
    except ValueError:
        return work(depth - 1) if depth else 1 / 0


def profiled(function):
    sys.setprofile(function)
    try:
        work(0)
    except ArithmeticError as error:
        print(repr(error), sys.getprofile() is function)
    sys.setprofile(None)


profiled(note)
print(*events[events.index("call:None"):])


def fails(frame, event, argument):
    if event == "c_return" and argument is len:
        raise OverflowError("from the profile function")


profiled(fails)

ticks = iter(range(1000))
profiler = _lsprof.Profiler(ticks.__next__, 0.5)
profiler.enable()
try:
    work(1)
except ZeroDivisionError:
    profiler.disable()


def label(entry):
    return getattr(entry.code, "co_name", entry.code)


for entry in sorted(profiler.getstats(), key=label):
    print(label(entry), *entry[1:5], sorted((label(call), call.callcount) for call in entry.calls or ()))
profiler.clear()
print(profiler.getstats())
