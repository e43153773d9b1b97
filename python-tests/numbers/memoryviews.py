# A memoryview shares, reshapes and pins the bytes of another object.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


data = bytearray(range(12))
with memoryview(data) as view:
    view[0] = 99
    view[1:7:2] = b"abc"
    view[8:12] = view[7:11]
    print(data, view[-1], view[::-3].tolist(), view[2:5] == bytes(data[2:5]), view[::2].contiguous)
    show(data.append, 1)
    for key, value in [(12, 0), (0, 256), (0, "a"), (slice(0, 2), b"a"), ("k", 0)]:
        show(view.__setitem__, key, value)
    show(hash, view)
show(len, view)
del view
data = bytearray(range(12))
memoryview(data)[1:]
data.extend(b"1234")

grid = memoryview(data).cast("H", (2, 4))
grid[1, 0] = 7
print(grid.tolist(), grid.shape, grid.strides, grid.nbytes, grid[0, -1], grid.tobytes("F"))
show(grid.__getitem__, 0)
show(grid.cast, "I")
show(memoryview(b"abc").cast, "H")
frozen = memoryview(b"abc")
print(hash(frozen) == hash(b"abc"), list(frozen.cast("c")), frozen.hex(":"), frozen.obj, frozen.readonly)
show(frozen.__setitem__, 0, 1)
show(memoryview, "text")
