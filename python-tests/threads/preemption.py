"""A thread that spins loses its turn, even in code that was running before there were threads."""
import _signal, _thread, sys

sys.setswitchinterval(1e-5)
flags = set()


def spin_in_loop():
    turns = 0
    while "loop" not in flags:
        turns += 1
        if len(flags) + turns == 120:
            _thread.start_new_thread(flags.add, ("loop",))


def waiting(name):
    while name not in flags:
        yield


spin_in_loop()
_thread.start_new_thread(flags.add, ("generator",))
any(waiting("generator"))
_thread.start_new_thread(flags.add, ("callback",))
any(iter(lambda: "callback" in flags, True))
print(sorted(flags))

# Nothing comes between the read and the write of `+=`, and a lock makes more than that safe.
plain = guarded = finished = 0
lock = _thread.allocate_lock()


def count():
    global plain, guarded, finished
    for _ in range(60):
        plain += 1
        with lock:
            seen = guarded
            len(flags)
            guarded = seen + 1
    finished += 1


for _ in range(3):
    _thread.start_new_thread(count, ())
while finished < 3:
    pass
print(plain, guarded)


# A thread that keeps taking a lock does not keep it from the others.
def hog():
    while "fed" not in flags:
        with lock:
            flags.add("hogging")
            len(flags), len(flags), len(flags)


_thread.start_new_thread(hog, ())
while "hogging" not in flags:
    pass
with lock:
    flags.add("fed")

# A job in the background starts with the signal ignored.
_signal.signal(_signal.SIGINT, _signal.default_int_handler)
try:
    _thread.start_new_thread(_thread.interrupt_main, ())
    while True:
        pass
except KeyboardInterrupt:
    print("interrupted")
