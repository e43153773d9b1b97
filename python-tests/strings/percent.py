# Formatting with %.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


class Loud:
    def __str__(self):
        return "str€"

    def __repr__(self):
        return "repr€"

    def __index__(self):
        return 65


for template, values in [
    ("%s %r %a|%5s|%-5s|%.2s", ("é", "é", "é", 1, 2.5, "abc")),
    ("%s %r %a %d %x %c %f", (Loud(),) * 7),
    ("%d %i %5d %-5d| %05d %+d % d %.3d", (1, True, -2, 3, -4, 5, 6, -7)),
    ("%#x %#X %#o %#08x %d %x", (255, 255, 8, -255, 2.9, -(2**70))),
    ("%e %.2f %G %#.0f %010.2f %+f %5F", (1.5, 2.675, 1e-10, 1, -1.5, -0.0, float("nan"))),
    ("%*d|%*d|%.*f|%.*s|", (4, 1, -4, 1, 2, 0.5, -1, "abc")),
    ("%(a)s %(b(c))03d %%", {"a": None, "b(c)": 1}),
    ("%s", {"a": 1}),
    ("none", []),
    ("%c%c %ld", ("a", 0x20AC, 1)),
    ("%s %s", (1,)),
    ("%s", (1, 2)),
    ("none", 1),
    ("%", ()),
    ("%(a", {}),
    ("%(a)s", 1),
    ("%(a)s", {}),
    ("ab%y", 1),
    ("%d", "1"),
    ("%x", 1.0),
    ("%f", "1"),
    ("%c", "ab"),
    ("%c", -1),
    ("%*d", ("1", 1)),
    ("%99999999999999999999d", 1),
]:
    attempt(lambda: template % values)

from _collections import deque

print("x" % [])
try:
    "x" % deque()
except TypeError as error:
    print(error)
