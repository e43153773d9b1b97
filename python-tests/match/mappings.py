# Mapping patterns read with `get`, and ignore other keys.
from collections.abc import Mapping


class Defaulting(dict):
    def __missing__(self, key):
        return 1


class Custom(Mapping):
    def __len__(self): return 2
    def __iter__(self): return iter("ab")
    def __getitem__(self, key): return {"a": 1, "b": 2}[key]


class Keys:
    A = "a"


for subject in ({"a": 1, "z": 0}, {"a": None}, Defaulting(z=0), Custom(), vars(Keys), [("a", 1)]):
    match subject:
        case {"a": 1, **rest}:
            print("one", rest)
        case {Keys.A: value}:
            print("value", value)
        case {}:
            print("some mapping")
        case _:
            print("no mapping")

try:
    match {"a": 1, "b": 2}:
        case {"a": _, Keys.A: _}:
            pass
except ValueError as error:
    print(error)
