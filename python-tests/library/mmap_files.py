import _struct as struct
import mmap
import os


def attempt(*actions):
    for action in actions:
        try:
            print(repr(eval(action)))
        except Exception as error:
            print(type(error).__name__, error)


path = f"/tmp/mmap-files-{os.getpid()}"
fd = os.open(path, os.O_RDWR | os.O_CREAT)
reading = os.open(path, os.O_RDONLY)
os.remove(path)
attempt("mmap.mmap(fd, 0)")
os.write(fd, b"one\ntwo\n" + b"." * 70000 + b"end")
m, seen, own = [mmap.mmap(fd, 0, access=it) for it in (mmap.ACCESS_WRITE, mmap.ACCESS_READ, mmap.ACCESS_COPY)]
print(m.readline(), m.read_byte(), m.read(2), m.tell(), m.seek(-3, 2), m.read(), m.find(b"end", 0), m.rfind(b"two", 0))
m[0], m[4:7], m[-1:-4:-2], own[1] = 79, b"TWO", b"DE", 33
m.move(8, 0, 3)
print(seen[:12], seen[-3:], seen[6::-3], os.pread(fd, 3, 0), own[1:2], repr(seen))

# Views read and write the same bytes.
struct.pack_into("2s", m, 1, b"NE")
print(m[:3], struct.unpack_from("3s", seen))
with memoryview(m) as view:
    view[3] = 32
    m[4] = 116
    print(bytes(view[:5]), m.flush(), os.pread(fd, 5, 0))
    attempt("m.close()", "m.resize(1)", "memoryview(seen).readonly")
m.resize(5)
print(len(m), m.size(), list(m))
attempt("m[5]", "m.write(b'x')", "m.seek(6)", "m.move(0, 1, 5)", "m.__setitem__(0, 256)", "m.__setitem__(slice(2), b'')",
        "seen.write(b'')", "own.resize(1)", "mmap.mmap(reading, 0)", "mmap.mmap(fd, 9)",
        "mmap.mmap(-1, 0)", "mmap.mmap(-1, 1, access=1, prot=1)")
with mmap.mmap(-1, 4) as m:
    print(m.write(b"ab"), m.write_byte(99), bytes(m))
attempt("m.closed", "m.read()")
