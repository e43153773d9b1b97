# How often each operand has its truth tested.
class Flag:
    def __init__(self, name, truth):
        self.name, self.truth = name, truth

    def __bool__(self):
        print(self.name, end="? ")
        return self.truth

    def __lt__(self, other):
        return self

    def __repr__(self):
        return self.name


def branches(a, b, c):
    if a and not b or c:
        print("yes", end=" ")
    while not (a if b else c):
        break
    print("chain" if a < b < c else "broken")


for bits in range(8):
    a, b, c = (Flag(name, bool(bits >> at & 1)) for at, name in enumerate("abc"))
    print(a and b or c, (a or b) and c, (a or b) or c, a and (b or c), not (a and b), a < b < c)
    branches(a, b, c)
