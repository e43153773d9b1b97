"""Dataclasses, named tuples and enums: making, comparing, hashing and sorting records."""

from dataclasses import asdict, dataclass, field, replace
from enum import Enum
from typing import NamedTuple

SCALE = 1


class Status(Enum):
    OPEN = 1
    PAID = 2
    SENT = 3


class Point(NamedTuple):
    x: int
    y: int


@dataclass(frozen=True, order=True)
class Item:
    price: int
    name: str = "thing"


@dataclass
class Order:
    number: int
    where: Point
    status: Status = Status.OPEN
    items: list = field(default_factory=list)


total = 0
for turn in range(5):
    orders = [Order(n, Point(n % 10, n % 7), status=Status(n % 3 + 1)) for n in range(4000 * SCALE)]
    for order in orders:
        order.items.extend(Item((order.number * k) % 101) for k in (1, 2, 3))
        if order.status is Status.PAID:
            total += replace(order, status=Status.SENT).status.value + order.where.x
    items = [item for order in orders for item in order.items]
    total += len(set(items)) + sorted(items[: 3000 * SCALE])[-1].price + len(repr(orders[: 300 * SCALE]))
    total += sum(len(asdict(order)) for order in orders[: 200 * SCALE])
print(total)
