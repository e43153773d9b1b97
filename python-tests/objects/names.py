# Each class of the object model has the names that it has in CPython.
def generator():
    yield


async def coroutine():
    pass


async def async_generator():
    yield


class Slotted:
    __slots__ = ("a",)

    def method(self):
        return __class__


try:
    raise ValueError
except ValueError as error:
    traceback = error.__traceback__

running = coroutine()
samples = [
    object(), type, super(int, 1), property(), classmethod(len), staticmethod(len), generator,
    Slotted().method, len, str.join, dict.__dict__["fromkeys"], int.__add__, (1).__add__,
    type.__dict__["__name__"], Slotted.a, Slotted.method.__closure__[0], generator.__code__,
    traceback, traceback.tb_frame, __builtins__, Slotted.__dict__, None, NotImplemented, ...,
    list[int], iter(list[int]), int | str, generator(), running, running.__await__(),
    async_generator(), async_generator().asend(None), async_generator().aclose(),
    anext(async_generator(), 0), iter(int, 1),
]
for sample in samples:
    print(type(sample), *dir(type(sample)))
running.close()

for name in sorted(dir(__builtins__)):
    cls = getattr(__builtins__, name)
    if isinstance(cls, type) and issubclass(cls, BaseException) and name != "ExceptionGroup":
        print(name, cls.__mro__, *sorted(set(dir(cls)) - set(dir(BaseException))))
print(dir(BaseException), ExceptionGroup.__mro__)
