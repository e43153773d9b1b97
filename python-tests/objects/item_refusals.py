# The wording of a refusal to change an item depends on the class and on the key.
class Plain:
    pass


for target in Plain(), 1, None, (), "", range(1), {1}, iter([]):
    for key in 0, True, "a", 2**70:
        for statement in "del target[key]", "target[key] = 1":
            try:
                exec(statement)
            except (TypeError, IndexError) as error:
                print(repr(error))
