# Containers that change while they are searched, compared, shown or iterated.

def attempt(*actions):
    for action in actions:
        try:
            print(repr(action()))
        except Exception as error:
            print(type(error).__name__, error)


class Clearing:
    def __init__(self, victim):
        self.victim = victim

    def __eq__(self, other):
        self.victim.clear()
        return False

    def __hash__(self):
        return 1

    def __repr__(self):
        self.victim.clear()
        return "gone"


def trapped_list():
    xs = []
    xs += [Clearing(xs), 1, 2]
    return xs


def trapped_dict():
    d = {}
    d[Clearing(d)] = 0
    return d


def grow(container, add):
    for item in container:
        add(item + 10)


def swap_keys(d):
    for key in d:
        del d[key]
        d[key + 1] = 0


d, s = {1: 0}, {1}
attempt(
    lambda: 2 in trapped_list(),
    lambda: trapped_list().count(1),
    lambda: trapped_list().remove(2),
    lambda: trapped_list() < [0, 0, 0],
    trapped_list,
    lambda: trapped_dict().get(1),
    lambda: grow(d, d.setdefault),
    lambda: grow(s, s.add),
    lambda: swap_keys({0: 0}),
)
