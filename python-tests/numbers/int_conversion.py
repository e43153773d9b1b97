# int() of text and of objects, and integers as text and bytes.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


for text in ["12", " -1_000\n", "+٣٤", "", "_1", "1__0", "1_", "- 1", "1.0", "9" * 30, b"42", bytearray(b"x")]:
    show(int, text)
for text, base in [("0x_ff", 0), ("0b11", 16), ("010", 0), ("0_0", 0), ("z", 36), ("0o8", 8), ("1", 1), (1, 10)]:
    show(int, text, base)
show(int, base=10)
show(int, None)
show(int, memoryview(b"123")[1:])
show(int, float("nan"))
show(int, -1e20)
show(int, "1" * 4301)
show(str, 10**4300)
print(len(str(10**4299)), len(hex(10**5000)))


class Index:
    def __index__(self):
        return 255


class Wrong:
    def __int__(self):
        return "1"


class Count(int):
    pass


print(int(Index()), bin(Index()), oct(-8), hex(-(2**70)), float(Index()))
show(int, Wrong())
print(type(Count("7")), type(+Count(7)), type(Count(2**70).real), type(Count.from_bytes(b"a")))
show(int.__new__, bool, 1)
for n, length in [(255, 1), (128, 1), (-128, 1), (-129, 1), (0, 0), (2**64, 9)]:
    show(n.to_bytes, length, "little")
    show(n.to_bytes, length, signed=True)
print(int.from_bytes([1, 0]), int.from_bytes(b"\xff\xfe", "little", signed=True))
show(int.from_bytes, "ab")
show(int.from_bytes, b"", "middle")
