"""A class with type parameters derives from Generic."""

import typing


class Base:
    def __init_subclass__(cls, **keywords):
        super().__init_subclass__()
        print(cls.__name__, keywords)


class Box[T, *Ts](*[Base], marked=T):
    held = T

    def get(self) -> T:
        return T


print(Box.__orig_bases__, Box.__parameters__, Box.__type_params__, Box.held is Box().get())
print(Box[int, str, bytes], Box.held | None, typing.get_type_hints(Box.get))


class Plain(Box[int]):
    pass


print(Plain.__type_params__, [cls.__name__ for cls in Plain.__mro__])
