# The methods and operators of list, with their errors.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


xs = [3, 1, 2]
attempt(
    lambda: (xs.append(4), xs.extend("ab"), xs.insert(-100, 0), xs.insert(100, 9), xs),
    lambda: (xs.pop(), xs.pop(0), xs.pop(-2), xs.remove("b"), xs),
    lambda: (xs.index(2), xs.index(2, -2), xs.count(1.0), True in xs, xs.copy() is xs),
    lambda: (xs + [5], xs * 2, 0 * xs, xs * -1, list(reversed(xs))),
    lambda: xs.index(3, 1),
    lambda: xs.index(3, None),
    lambda: xs.remove(7),
    lambda: xs.pop(9),
    lambda: [].pop(),
    lambda: xs[9],
    lambda: xs["a"],
    lambda: xs[10**30],
    lambda: xs + (1,),
    lambda: xs * 1.5,
    lambda: xs * 10**30,
    lambda: [0] * 10**17,
    lambda: list(iter(range(10**17))),
    lambda: list(5),
    lambda: list([], []),
    lambda: list(iterable=[]),
    lambda: xs.append(),
    lambda: hash(xs),
    lambda: ([1, 2] < [1, 3], [1] <= [1, 0], [[1]] > [[0]], [1] == [1.0], [1] != (1,)),
    lambda: [1] < ["a"],
)
xs += xs
xs *= 2
xs.append(xs)
print(xs)
nan = float("nan")
print([nan] == [nan], nan in [nan], [nan] == [float("nan")])
