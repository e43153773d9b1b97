from dataclasses import FrozenInstanceError, asdict, dataclass, field, fields, replace


@dataclass(order=True, frozen=True, slots=True)
class Point:
    x: int
    y: int = 0
    tags: list[str] = field(default_factory=list, compare=False)


point = Point(1)
print(point, replace(point, y=2) > point, asdict(point), [f.name for f in fields(Point)], Point.__doc__)
try:
    point.x = 2
except FrozenInstanceError as error:
    print(error)
