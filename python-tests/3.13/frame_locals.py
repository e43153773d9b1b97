"""In a function, locals() is a snapshot and f_locals writes through."""

import sys


def assign(name, value):
    sys._getframe(1).f_locals[name] = value


def function(a):
    b = shared = 1
    print(locals() is locals(), type(sys._getframe().f_locals).__name__)
    locals()["a"] = "lost"
    exec("b = 2; new = 3")
    print(a, b, "new" in locals())
    assign("a", "A"), assign("shared", "S"), assign("late", "L"), assign("extra", "E")
    print(a, (lambda: shared)(), late, locals()["extra"])
    late = None
    print([assign("b", "inner") or b for b in "x"], b)
    view = sys._getframe().f_locals
    view |= {"b": 5}
    print(b, view.get("absent"), view.setdefault("b", 6), sorted(view), view == view.copy())
    match view:
        case {"b": 5}:
            print("a mapping")


function(0)


def hot():
    total = step = 0
    for turn in range(1500):
        if turn == 1400:
            assign("step", 0.5)
        total += step
    return total


print(hot())


def generator(n):
    while True:
        yield n


running = generator(1)
print(next(running))
running.gi_frame.f_locals["n"] = 3
print(next(running))


class C:
    x = 1
    assign("y", 2)
    print(sys._getframe().f_locals is locals(), [locals() for z in "a"], y)
