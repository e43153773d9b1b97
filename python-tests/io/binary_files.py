import io
import tempfile

with tempfile.TemporaryFile() as file:
    print(type(file).__name__, file.write(bytes(range(256)) * 100), file.tell())
    file.seek(250)
    print(file.read(8), file.tell(), file.write(b"new"), file.seek(-4, 1), file.read(5))
    room = bytearray(3)
    print(file.readinto(room), room, file.readline(), file.truncate(300), len(file.read()))


class Trickle(io.RawIOBase):
    data = b"one\ntwo\n"

    def readable(self):
        return True

    def readinto(self, buffer):
        count = min(3, len(buffer))
        part, self.data = self.data[:count], self.data[count:]
        buffer[: len(part)] = part
        return len(part)


print(list(Trickle()), io.BufferedReader(Trickle()).read(7), io.TextIOWrapper(io.BufferedReader(Trickle())).read())

# The abstract classes can be called.
for base in io.IOBase, io.RawIOBase, io.BufferedIOBase, io.TextIOBase:
    print(base().closed)
