"""What each thread has for itself."""
import _contextvars, _queue, _signal, _thread, sys


def start(action):
    results = _queue.SimpleQueue()

    def run():
        try:
            results.put(action())
        except BaseException as error:
            results.put(repr(error))

    return _thread.start_new_thread(run, ()), results


def elsewhere(action):
    return start(action)[1].get()


def names(frame):
    return [frame.f_code.co_name, *names(frame.f_back)] if frame else []


def descend(depth, action):
    return descend(depth - 1, action) if depth else action()


try:
    raise KeyError("main")
except KeyError:
    print(elsewhere(sys.exception), elsewhere(lambda: names(sys._getframe())), repr(sys.exception()))

sys.setrecursionlimit(100)
print(descend(70, lambda: elsewhere(lambda: descend(70, lambda: "room for both"))))
print(elsewhere(lambda: descend(120, None))[:14])

variable = _contextvars.ContextVar("variable", default="unset")
variable.set("main")
print(elsewhere(lambda: (variable.get(), variable.set("other") and variable.get())), variable.get())

sys.set_asyncgen_hooks(firstiter=print)
print(elsewhere(sys.get_asyncgen_hooks).firstiter, sys.get_asyncgen_hooks().firstiter is print)
print(elsewhere(lambda: _signal.signal(_signal.SIGUSR1, print)))


class Account(_thread._local):
    def __init__(self, opening):
        self.balance = opening


account, plain = Account(5), _thread._local()
account.balance, plain.owner = 6, "main"
print(elsewhere(lambda: (vars(account), hasattr(plain, "owner"))), vars(account), plain.__dict__)
print(elsewhere(lambda: setattr(plain, "__dict__", {})), elsewhere(lambda: _thread._local(1)))


class Shown:
    def __repr__(self):
        return elsewhere(lambda: repr(shown)) if _thread.get_ident() == main else "inner"


main, shown = _thread.get_ident(), [Shown()]
print(shown)


def parked_in_generator():
    def steps():
        try:
            raise ValueError("inside")
        except ValueError:
            arrived.put(None)
            yield gate.get(), sys.exception()

    return list(steps())[0]


arrived, gate = _queue.SimpleQueue(), _queue.SimpleQueue()
ident, results = start(parked_in_generator)
arrived.get()
print(names(sys._current_frames()[ident]), "inside" in repr(sys._current_exceptions()[ident]))
gate.put("resumed")
print(results.get())


def traced(label):
    calls = []
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code.co_name))
    other = elsewhere(lambda: (sys.getprofile(), descend(1, int)))
    sys.setprofile(None)
    return label, calls, other


print(traced("main"), elsewhere(lambda: traced("other")))
