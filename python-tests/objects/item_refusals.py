# The wording of a refusal to change an item depends on the class and on the key.
import re


class Plain:
    pass


for target in Plain(), 1, None, (), "", range(1), {1}, iter([]):
    for key in 0, True, "a", 2**70:
        for statement in "del target[key]", "target[key] = 1":
            try:
                exec(statement)
            except (TypeError, IndexError) as error:
                print(repr(error))

# These have a `__getitem__`, and yet are not sequences.
for target in re.match("(a)", "a"), int | str:
    for use in iter, reversed, lambda items: [*items], lambda items: "a" in items:
        try:
            use(target)
        except TypeError as error:
            print(repr(error))
