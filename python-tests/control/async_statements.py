# `async for`, `async with` and async comprehensions, driven by hand.
class Pause:
    def __await__(self):
        return (yield "pause")


async def numbers(count):
    for n in range(count):
        await Pause()
        yield n


class Manager:
    async def __aenter__(self):
        await Pause()
        return "entered"

    async def __aexit__(self, kind, error, traceback):
        await Pause()
        print("exit", kind)
        return True


class Synchronous:
    def __aenter__(self):
        return 1

    __aexit__ = None


async def main():
    async for n in numbers(2):
        print(n)
    else:
        print("done")
    async with Manager() as a, Manager():
        print(a)
        raise KeyError
    print([[m async for m in numbers(n)] for n in range(3)], {n: await Pause() for n in "a"})
    print([n async for n in (n * 2 async for n in numbers(3))])
    for manager in (1, Synchronous()):
        try:
            async with manager:
                pass
        except TypeError as error:
            print(error)
    async with Manager():
        return "result"


coroutine, pauses = main(), 0
try:
    while coroutine.send(None):
        pauses += 1
except StopIteration as stop:
    print(stop.value, pauses)
