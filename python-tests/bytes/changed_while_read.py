data = bytearray(b"old")


def lengths():
    for _ in range(3):
        yield len(data)


data.__init__(lengths())
print(data)


def clearing():
    yield b"a"
    data.clear()


try:
    data.join(clearing())
except BufferError as error:
    print(error)
print(data.join(iter([b"<", b">"])), data.clear(), data)

# Not for CPython before 3.11.7, which mended what this meets.
