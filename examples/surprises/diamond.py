# Where does super() go?
# The only base of `Left` is `Top`. Whose method does its `super()` call?

class Top:
    def path(self):
        return "Top"

class Left(Top):
    def path(self):
        return "Left " + super().path()

class Right(Top):
    def path(self):
        return "Right " + super().path()

class Bottom(Left, Right):
    pass

print(Bottom().path())

# Prints:
#   Left Right Top
# Why:
#   `super()` goes to the next class in the method resolution order of the instance. For a
#   `Bottom` that order is `Bottom`, `Left`, `Right`, `Top`, so `Right` comes after `Left`.
