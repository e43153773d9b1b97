# random gives CPython's numbers for a seed.
import random

for seed in (0, 42, -7, 2**100, "text", b"bytes", 1.5):
    random.seed(seed)
    print(random.random(), random.getrandbits(5), random.getrandbits(100), random.randrange(10**6))

generator = random.Random(1)
state = generator.getstate()
cards = list(range(10))
generator.shuffle(cards)
print(cards, generator.sample(cards, 3), generator.choices("abc", [5, 1, 1], k=4))
print(generator.gauss(0, 1), generator.betavariate(2, 3), generator.randbytes(4))
print(sum(generator.getrandbits(32) for _ in range(700)))
generator.setstate(state)
print(generator.random() == random.Random(1).random(), random.Random().random() != random.Random().random())
