# The containers and their iterators have the attributes that they have in CPython.

inherited = set(dir(object))
samples = [[], (), {}, set(), frozenset(), range(0), {}.keys(), {}.values(), {}.items()]
others = [slice(0), enumerate(""), zip(), map(id, ""), filter(id, ""), reversed(()), reversed([])]
for sample in samples + [iter(sample) for sample in samples] + others:
    print(type(sample).__name__, sorted(set(dir(sample)) - inherited))
