# Coroutines, driven by hand.
def attempt(source):
    try:
        print(source, "->", repr(eval(source)))
    except BaseException as error:
        print(source, "raises", type(error).__name__, error)


class Pause:
    def __await__(self):
        return (yield "paused")


class Wrong:
    def __await__(self):
        return 1


async def wait(awaitable):
    return await awaitable


async def stopping():
    raise StopIteration


def delegating(source):
    yield from source


for source in """
(c := wait(i := wait(Pause()))).send(None), c.cr_await is i, c.cr_suspended
wait(i).send(None)
c.send("result")
c.send(None)
c.close(), c.cr_frame
wait(1).send(None)
wait(Wrong()).send(None)
stopping().send(None)
next(delegating(c))
next(w := wait(Pause()).__await__()), w.throw(KeyError("k"))
""".strip().splitlines():
    attempt(source)
