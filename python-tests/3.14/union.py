"""`int | str` is a typing.Union."""

from _typing import TypeVar, Union

either = int | str
print(type(either), either.__origin__ is Union, either.__name__, either.__module__)
print(Union[int, None, int], Union[int], Union[either, bytes] == bytes | str | int)
print(hash(either) == hash(str | int), isinstance("", Union[int, str]))


class Unhashable(type):
    __hash__ = None


class A(metaclass=Unhashable): ...


print(A | int | A, A | int == int | A)
for action in (lambda: hash(A | int), lambda: Union[()], Union, lambda: either.__mro_entries__(())):
    try:
        action()
    except TypeError as error:
        print(error)

T = TypeVar("T")
print(list[[T], (T,)].__parameters__, T.evaluate_default, TypeVar("U", int, str).evaluate_constraints(4))
