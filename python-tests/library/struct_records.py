# struct: sizes, byte orders, and values that do not fit.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


import struct

for order in "@=<>":
    format = order + "b 2H x i Q ? c 3s 4p e f d"
    packed = struct.pack(format, -1, 2, 3, -4, 2**64 - 1, [0], b"c", b"s", b"pascal", 0.1, 0.1, 1)
    print(struct.calcsize(format), packed.hex(), struct.unpack(format, packed))
    for code in "bBhHiIlLqQ":
        for n in (-1, 2**16, 2**32, 2**64):
            show(struct.pack, order + code, n)
for arguments in [("i", 1.0), ("d", "1"), ("<f", 1e40), ("<f", 10**40), ("<de", 10**40, -10**30), ("<ff", 1e40, 10**40),
                  ("e", 65520), ("c", "c"), ("s", 1), ("2i", 1), ("3",), ("z",)]:
    show(struct.pack, *arguments)
print([struct.pack(">e", x).hex() for x in (2**-25, 2**-24, 2049, 2051, 65504, float("nan"))])

pair = struct.Struct(">hb")
buffer = bytearray(6)
pair.pack_into(memoryview(buffer)[1:], -3, 258, 3)
print(pair.format, pair.size, buffer, pair.unpack_from(buffer, 3), list(pair.iter_unpack(buffer)))
show(pair.unpack, buffer)
show(pair.unpack_from, buffer, offset=4)
show(pair.pack_into, bytes(3), 0, 1, 2)
