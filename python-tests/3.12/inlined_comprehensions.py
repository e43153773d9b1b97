"""A list, set or dict comprehension has variables of its own, but no frame."""

import sys


def names():
    return sys._getframe(1).f_code.co_name


def function(x):
    y = "outer"
    print([names() for _ in "a"], {names() for _ in "a"}, list(names() for _ in "a"))
    print([sorted(locals().items()) for x in "ab"], sorted(locals().items()))
    print([[eval("x, z") for x in "cd"] + [x] for x, z in ["ab"]])
    print([y := x for x in "e"], y)
    try:
        [1 / x for x in [0]]
    except ZeroDivisionError as error:
        print(error.__traceback__.tb_next, locals()["x"])
    for _ in range(2):
        try:
            print([late for x in "a" for late in ([x] if _ == 0 else late)])
        except UnboundLocalError as error:
            print(error)


def capturing():
    closures = [[lambda: x for x in pair] for pair in ("ab", "cd")]
    print([[closure() for closure in row] for row in closures])
    print([(lambda: z, locals()["z"])[1] for z in "ab"])


x = "global"
function("argument")
capturing()
print(sorted((lambda a: [b for b in a]).__code__.co_varnames))


class C:
    x = "class"
    print([x for _ in "a"], [x for x in x], [locals()["x"] for x in "a"], [names() for _ in "a"])

    def method(self):
        return [super().__repr__()[:11] for _ in "a"]


print(C.x, C().method(), [eval("x") for x in "a"], x)
print(eval("[a + b for b in 'xy']", {}, {"a": "local "}))


def generator():
    return [x for x in (yield)]


running = generator()
next(running)
try:
    running.send("ab")
except StopIteration as stop:
    print(stop.value)


def rebinding(a):
    return [(a := [a[0]]) for a[0] in "xy"], a


print(rebinding([0]))
