import enum


class Colour(enum.Enum):
    RED = enum.auto()
    GREEN = enum.auto()
    CRIMSON = 1


Access = enum.IntFlag("Access", "READ WRITE")
print(list(Colour), Colour(2), Colour["CRIMSON"], repr(Access.READ | Access.WRITE), repr(~Access.READ))
try:
    Colour(5)
except ValueError as error:
    print(error)
