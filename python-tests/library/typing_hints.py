import typing as t

T = t.TypeVar("T")


class Box(t.Generic[T]):
    item: "t.Optional[T]"


class Pair(t.NamedTuple):
    left: int
    right: str = ""


@t.runtime_checkable
class Closable(t.Protocol):
    def close(self): ...


print(Box[int], t.get_type_hints(Box), Pair(1), t.get_args(dict[str, int | None]))
print(isinstance((x for x in ()), Closable), isinstance(1, Closable), t.Callable[[T], T][str])
print(t.TypedDict("Row", {"id": int}, total=False).__optional_keys__)
