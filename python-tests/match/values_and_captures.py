# Literals, names, alternatives and guards.
class Colour:
    RED = "red"


def describe(subject):
    match subject:
        case None | True as constant:
            return "constant", constant
        case 1 | -2.5 | 1 + 2j | b"b" | "a" "b":
            return "literal"
        case Colour.RED:
            return "dotted"
        case [x, 0, y] | [y, 1, x] | (([x] | [x, _]) as y, 2):
            return x, y
        case n if n == 9:
            return "guarded"
        case _:
            return "other", n


for subject in (None, True, 1, 1.0, -2.5, 1 + 2j, b"b", "ab", "red", [3, 0, 4], [3, 1, 4], [[5, 6], 2], 9, 0):
    print(describe(subject))

a = b = "untouched"
match 1, 2:
    case a, 3:
        pass
    case b, 2 if False:
        pass
print(a, b)


class Body:
    match [1]:
        case [field]:
            pass


print(Body.field)
