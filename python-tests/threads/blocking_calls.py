"""A thread that waits for the system lets the others run."""
import _io, _queue, _signal, _socket, _thread, posix, select, time

results = _queue.SimpleQueue()


def start(action, *arguments):
    _thread.start_new_thread(lambda: results.put(action(*arguments)), ())


reader, writer = posix.pipe()
start(posix.read, reader, 10)
start(lambda: time.sleep(0.002) or posix.write(writer, b"piped"))
print(sorted([results.get(), results.get()], key=str))

start(lambda: select.select([reader], [], [])[0] == [reader])
time.sleep(0.002)
posix.write(writer, b"!")
print(results.get(), posix.read(reader, 1), select.select([reader], [], [], 0.002))

# Each write is larger than the pipe, and stays whole.
with open(writer, "wb") as output, open(reader, "rb") as source:
    for letter in b"ab":
        start(lambda letter: (output.write(bytes([letter]) * 100_000), output.flush())[0], letter)
    blocks = [source.read(100_000) for _ in range(2)]
    print(sorted(block.count(block[0]) for block in blocks), results.get(), results.get())


class Slow(_io._RawIOBase):
    def writable(self):
        return True

    def close(self):
        results.put("closing")
        time.sleep(0.002)
        super().close()


# A write waits for a close that is under way, and then finds the file closed.
slow = _io.BufferedWriter(Slow())
start(slow.close)
results.get()
try:
    slow.write(b"second")
except ValueError as error:
    print(error, results.get())

near, far = _socket.socketpair()
far.settimeout(60)
start(lambda: far.send(far.recv(10).upper()))
near.send(b"echo")
print(near.recv(10), results.get())
near.close(), far.close()

# The child cannot end until a thread has written to it.
reader, writer = posix.pipe()
actions = [(posix.POSIX_SPAWN_DUP2, reader, 0)]
child = posix.posix_spawn("/bin/sh", ["sh", "-c", "read n; exit $n"], {}, file_actions=actions)
start(lambda: time.sleep(0.002) or posix.write(writer, b"7\n"))
print(posix.waitpid(child, 0)[1] >> 8, results.get())

main = _thread.get_ident()
_signal.signal(_signal.SIGUSR1, lambda *_: results.put(("handled", _thread.get_ident() == main)))
_thread.start_new_thread(_signal.pthread_kill, (main, _signal.SIGUSR1))
print(results.get())
