# Making bytes and bytearrays.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


class Convertible:
    def __bytes__(self):
        return b"converted"


class Three:
    def __index__(self):
        return 3


class Data(bytes):
    pass


class Buffer(bytearray):
    pass


for kind in bytes, bytearray, Data, Buffer:
    attempt(kind)
    for source in (
        2, -1, Three(), [1, Three()], range(3), [256], ["a"], "text", 1.5, None, b"it's",
        bytearray(b"\0\n\xff"), memoryview(b"view"), Convertible(),
    ):
        attempt(kind, source)
    attempt(kind, "é", encoding="latin-1")
    attempt(kind, b"", "ascii")
    attempt(kind, errors="strict")
    attempt(lambda: type(kind.fromhex("0a 0B")).__name__)
    attempt(kind.fromhex, "0a0")
    attempt(kind.fromhex, "0 a")
