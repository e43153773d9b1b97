from math import floor

class Manager:
    def __enter__(self): return 7
    def __exit__(self, kind, error, traceback): return kind is KeyError

with Manager() as seven:
    {}[seven]
with Manager():
    pass

def inner():
    return (yield 1)
def outer():
    yield (yield from inner())
numbers = outer()
next(numbers)
numbers.send("sent")
first, *others = outer()

class Pause:
    def __await__(self): yield
    async def __aenter__(self): return 1
    async def __aexit__(self, *error): pass
async def items():
    yield 1
async def main():
    async with Pause():
        await Pause()
    async for item in items():
        pass
task = main()
task.send(None)
try:
    task.send(None)
except StopIteration:
    pass

class Point:
    __match_args__ = ("x",)
    x = 0
for subject in {"at": [Point(), 5]}, None:
    match subject:
        case {"at": [Point(1), _]}: pass
        case {"at": [Point(x), *rest]} if not x: pass
        case _: pass
