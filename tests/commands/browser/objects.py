def add(item, bag=[]):
    bag.append(item)


def counter():
    count = 0

    def step():
        nonlocal count
        count += 1

    return step


def countdown(n):
    yield n


class Point:
    __slots__ = ("x", "y")


aliased = [[0] * 2] * 2
separate = [[0, 0], [0, 0]]
aliased[0][0] = 1
for word in ["a", "b", "c"]:
    add(word)
tick = counter()
tick()
paused = countdown(7)
next(paused)
point = Point()
point.x = {"<b>": point}
long = list(range(1000))
