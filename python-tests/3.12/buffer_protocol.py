"""`__buffer__` and `__release_buffer__` (PEP 688), and memoryview's other changes."""

import array
import collections.abc
import gc
import io
import struct
import sys


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


class Lender:
    def __init__(self, content):
        self.content = content

    def __buffer__(self, flags):
        print("lend", flags)
        self.lent = memoryview(self.content)
        return self.lent

    def __release_buffer__(self, view):
        print("return", view is self.lent)
        view.release()


lender = Lender(bytearray(b"abcd"))
with memoryview(lender) as view:
    view[0] = 65
    print(type(view.obj).__name__, bytes(view[1:3]))
    attempt(lambda: lender.content.append(1))
    attempt(lender.lent.release)
lender.content.append(101)

view = memoryview(lender)
part = view[:2]
view.release()
print("a part is left", part.tolist())
part.release()

memoryview(lender).nbytes
gc.collect()
print(bytes(lender), b"-" + lender, b"Ab".startswith(lender), memoryview(b"Abcde") == lender)
print(struct.unpack_from("B", lender), str(lender, "ascii"), b",".join([lender]))


class Quiet:
    def __init__(self, view):
        self.view = view

    def __buffer__(self, flags):
        return self.view


target = bytearray(4)
print(io.BytesIO(b"xy").readinto(Quiet(memoryview(target))), target)
attempt(lambda: struct.pack_into("B", Quiet(memoryview(b"a")), 0, 1))
attempt(lambda: memoryview(Quiet(b"not a view")))
attempt(lambda: b"a".find(Quiet(memoryview(b"abc")[::2])))
print(bytes(Quiet(memoryview(b"abc")[::2])), memoryview(Quiet(memoryview(array.array("h", [1])))).format)


class Watched(bytearray):
    def __release_buffer__(self, view):
        self.shown = view
        print("released", view.tobytes(), view.obj)
        attempt(lambda: view[:1])
        super().__release_buffer__(view)


class Delegating(Watched):
    def __buffer__(self, flags):
        return super().__buffer__(flags)


class Other(bytes):
    def __buffer__(self, flags):
        return memoryview(b"other")


for watched in Watched(b"w"), Delegating(b"d"):
    with memoryview(watched) as view:
        print(view.obj is watched)
    watched.clear()
    attempt(watched.shown.tobytes)
print(memoryview(Other(b"own")).tobytes(), b"" + Other(b"own"))


class Failing(Quiet):
    def __release_buffer__(self, view):
        raise KeyError


sys.unraisablehook = lambda report: print(report.exc_type, report.err_msg, type(report.object).__name__)
memoryview(Failing(memoryview(b""))).release()

content = bytearray(b"ab")
view = content.__buffer__(0)
attempt(lambda: content.__release_buffer__(b""))
attempt(lambda: content.__release_buffer__(memoryview(b"")))
content.__release_buffer__(view)
attempt(view.tobytes)
attempt(lambda: content.__release_buffer__(view))
attempt(lambda: b"".__buffer__(1))
attempt(lambda: b"".__buffer__(2**70))
attempt(lambda: memoryview._from_flags(content, 1).readonly)
grid = memoryview(bytes(4)).cast("B", [2, 2])
for flags in 0, 1, 4, 8, 0x1C, 0x38, 0x58, 0x98:
    for source in grid, memoryview(bytes(4))[::2]:
        attempt(lambda: source.__buffer__(flags).shape)
print([isinstance(it, collections.abc.Buffer) for it in (b"", content, grid, array.array("b"), lender, "")])
print(type(bytes.__buffer__).__name__, hasattr(bytes, "__release_buffer__"))

halves = memoryview(bytearray(4)).cast("e")
halves[1] = 1.5
print(halves.tolist(), halves.tobytes())
attempt(lambda: len(memoryview(b"a").cast("B", [])))
attempt(lambda: bytearray().extend("a"))
print(b"a\nb".splitlines("keep"), "a\nb".splitlines([]))
