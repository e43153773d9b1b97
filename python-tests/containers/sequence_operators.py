"""When a builtin sequence's + and * take their turn, against the methods of the other operand."""

import array
import collections
import operator


class Reflecting:
    def __radd__(self, other):
        return "radd"

    def __rmul__(self, other):
        return "rmul"

    def __iter__(self):
        return iter([7])


class Count:
    def __index__(self):
        return 2


class Eager(Count, Reflecting):
    pass


def outcome(operation, left, right):
    try:
        result = operation(left, right)
    except TypeError as error:
        return str(error)
    return result if type(result) is str else (type(result).__name__, len(result), result is left)


def declining(*names):
    return {name: lambda self, other: NotImplemented for name in names}


BASES = [(list, [1]), (tuple, [1]), (bytearray, b"a"), (collections.deque, [1]), (array.array, "b", [1])]
for base, *arguments in BASES:
    classes = [base, type("Plain", (base,), {})]
    if base in (list, tuple):
        for names in ["__radd__", "__rmul__"], ["__add__", "__mul__"], ["__iadd__", "__imul__"]:
            classes.append(type("Declining", (base,), declining(*names)))
    for cls in classes:
        for operation in operator.add, operator.iadd, operator.mul, operator.imul:
            others = Reflecting(), Count(), Eager(), cls(*arguments)
            print(cls.__name__, operation.__name__, [outcome(operation, cls(*arguments), it) for it in others])
        print([outcome(operation, it, cls(*arguments)) for operation in (operator.mul, operator.imul) for it in (2, Count(), {})])


class Stack(list):
    pass


stack = alias = Stack([1])
stack += collections.UserList([2])
plain = [1]
plain += collections.UserList([2])
print(type(stack).__name__, alias, type(plain).__name__)
