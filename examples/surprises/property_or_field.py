# Who wins the dot?
# Fields have the same names as a property and a method. Which are found?

class Box:
    @property
    def size(self):
        return "the property"

    def colour(self):
        return "the method"

box = Box()
box.__dict__["size"] = "the field"
box.__dict__["colour"] = "the field"
print(box.size)
print(box.colour)

# Prints:
#   the property
#   the field
# Why:
#   A property has `__set__`, which makes it a data descriptor, and those come before the
#   instance's fields. A function has only `__get__`, so a field hides it.
