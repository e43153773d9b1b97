# The methods and operators that bytes and bytearray share.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


for kind in bytes, bytearray:
    data = kind(b" Ab,c\xe9\x85\r\nd ")
    for name in "lower upper title swapcase capitalize strip split splitlines hex".split():
        attempt(getattr(data, name))
    print([name for name in dir(kind) if name.startswith("is") and getattr(kind(b"a\xe9"), name)()])
    print(data[1], data[-3:], data[::-3], data * 2, data + memoryview(b"!"), list(data[:2]))
    print(data.find(44), data.rfind(b"c"), data.count(b" "), 65 in data, bytearray(b"b,") in data)
    print(data.partition(b","), data.rsplit(None, 1), data.replace(b" ", b"__", 1))
    print(data == bytes(data), data < bytearray(b"a"), data != "a", data.startswith((b"x", b" ")))
    print(data.hex(":"), data.hex(b"-", 4), data.hex(" ", -4), data.center(15, b"*"))
    print(data.translate(kind.maketrans(b"Ab", b"xy"), b", "), data.translate(None, delete=b"c"))
    print(kind(b"-").join([b"a", bytearray(b"b"), memoryview(b"c")]))
    print(kind(b"%s %b %a %c%c %03d %.1f") % (b"a", bytearray(b"b"), "é", 65, b"B", 7, 0.25))
    print(kind(b"%(key)5s") % {b"key": b"v"})
    attempt(lambda: kind(b"%s") % "text")
    attempt(lambda: data[20])
    attempt(lambda: data["a"])
    attempt(lambda: data + "a")
    attempt(lambda: 256 in data)
    attempt(lambda: "a" in data)
    attempt(data.index, b"zz")
    attempt(data.find, "a")
    attempt(data.startswith, "a")
    attempt(data.join, [b"a", "b"])
    attempt(data.ljust, 20, "x")
    attempt(data.translate, b"short")
    attempt(lambda: hash(data) == hash(bytes(data)))

# The table is checked before the bytes to delete.
for table in b"short", bytes(256), None:
    try:
        b"abc".translate(table, 1)
    except (TypeError, ValueError) as error:
        print(repr(error))
