# What counts as a sequence, and how its items are read.
from collections.abc import Sequence


class Loud:
    def __len__(self):
        print("len", end=" ")
        return 3

    def __getitem__(self, index):
        print("get", index, end=" ")
        return "xyz"[index]


class Registered(Loud):
    pass


class Text(str):
    pass


Sequence.register(Registered)
for subject in ([], (1,), range(4), "abc", Text("a"), b"a", bytearray(1), {1}, iter([]), Loud(), Registered()):
    match subject:
        case []:
            print("empty")
        case [only]:
            print("one", only)
        case [first, *_, 3]:
            print("ends", first)
        case [first, *rest]:
            print("starred", first, rest)
        case _:
            print("no sequence")

match Registered():
    case [*_]:
        print("any length")
