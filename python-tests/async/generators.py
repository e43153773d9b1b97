# Asynchronous generators, driven by hand.
class Pause:
    def __await__(self):
        yield "paused"


def run(awaitable):
    steps = awaitable.__await__()
    try:
        while True:
            print(" ", next(steps))
    except BaseException as error:
        print(repr(error))


async def items():
    try:
        await Pause()
        print("received", (yield 1))
        yield 2
    except KeyError:
        yield "caught"
    finally:
        await Pause()


async def stubborn():
    try:
        yield
    finally:
        yield


async def leaking():
    yield
    raise StopAsyncIteration


async def collect(source):
    return [item async for item in source]


run(collect(items()))
run(collect(leaking()))
source = items()
for step in (anext(source), source.asend("x"), source.athrow(KeyError), source.aclose()):
    run(step)
run(step)
run(anext(source))
run(anext(source, "default"))
source = stubborn()
run(anext(source))
run(source.aclose())
source = items()
first = anext(source)
print(next(first), source.ag_running)
run(anext(source))
run(source.aclose())
run(first)
run(source.aclose())
