# Subscripted classes and unions.
def attempt(source):
    try:
        print(source, "->", repr(eval(source)))
    except BaseException as error:
        print(source, "raises", type(error).__name__, error)


class Variable:
    def __typing_subst__(self, argument):
        return argument

    def __repr__(self):
        return "~T"


T = Variable()
for source in """
list[int], dict[str, list[int]], tuple[()], tuple[int, ...], type[int], [*tuple[int]]
list[int].__origin__, list[int].__args__, list[int].__name__, list[int]("ab")
list[int] == list[int], list[int] != list[str], hash(list[int]) == hash(list[int])
dict[T, list[T]].__parameters__, dict[T, list[T]][int]
list[int][int]
list[T][int, str]
isinstance([], list[int])
int | str | None, int | int, list[int] | list[int], None | int, (list[T] | int)[str]
int | str == str | int, (int | None).__args__
int | 1
None | None
""".strip().splitlines():
    attempt(source)
