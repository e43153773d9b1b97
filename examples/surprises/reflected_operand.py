# Left or right?
# Both operands know how to add. Which one is asked?

class Money:
    def __add__(self, other):
        return "the left one"

class Euros(Money):
    def __radd__(self, other):
        return "the right one"

print(Money() + Money())
print(Money() + Euros())

# Prints:
#   the left one
#   the right one
# Why:
#   `a + b` usually tries `a.__add__` first. But if the class of `b` is a subclass with an
#   `__radd__` of its own, that is tried first, so that a subclass can overrule its base.
