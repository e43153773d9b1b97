"""Text for the workloads to read, the same on every run."""

from random import Random

WORDS = """account balance cargo depot engine ferry garden harbour invoice journey kettle ledger market
notice orchard parcel quarry river station ticket umbrella valley window yard zone""".split()

PYTHON_CLASS = '''

@dataclass
class {Name}{n}(Base):
    """Keeps the {a} of each {b}, by {c}."""
    {a}_count: int = {k}
    labels = {{'{a}': {k}, '{b}s': [1, 2.5, None], "other":(True,False)}}

    def find_{b}(self, key, *rest, default = None, **options):
        # The {c} may be missing.
        for index, item in enumerate(self.items[1:-1]):
            if item.{a} == key and not options.get('{c}') or index > {k}*2:
                return os.path.join(item.name, f"{{key!r}}-{{index:>4}}", *rest)
        try:
            found = [x.{b} for x in self.load({k}, strict=True) if re.match(r'\\w+{c}$', x.name)]
        except (KeyError, ValueError) as error:
            raise LookupError('no {b} called %s' % key) from error
        return sorted(found, key=lambda each: (each.{c}, -each.size))[0] if found else default


async def fetch_{a}_{n}(session, address: str, retries: int={k}) -> dict[str, int]:
    unused = missing_{c}
    while retries:
        async with session.get(address, timeout=0.{k}, headers={{'Accept': 'text/plain'}}) as reply:
            retries -= 1
    return {{name: len(value) for name, value in (await reply.json()).items()}}
'''


def sentence(random, length=9):
    return " ".join(random.choices(WORDS, k=length)).capitalize() + "."


def python_module(classes):
    random = Random(classes)
    parts = ["import os, re, sys\nfrom dataclasses import dataclass\nfrom .base import Base\n"]
    for n in range(classes):
        a, b, c = random.sample(WORDS, 3)
        parts.append(PYTHON_CLASS.format(Name=a.title(), a=a, b=b, c=c, n=n, k=random.randrange(1, 99)))
    return "".join(parts)


def records(count):
    random = Random(count)
    return [
        {
            "id": number,
            "name": " ".join(random.sample(WORDS, 2)).title(),
            "price": random.randrange(100, 90000) / 100,
            "stocked": random.random() < 0.7,
            "tags": random.sample(WORDS, random.randrange(1, 5)),
            "note": f"<{random.choice(WORDS)}> & {sentence(random, 6)}",
        }
        for number in range(count)
    ]
