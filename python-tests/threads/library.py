"""`threading` on top of `_thread`: joining, uncaught exceptions, and the end of the program."""
import atexit, sys, threading

seen = []
threading.excepthook = lambda failure: seen.append((failure.thread.name, failure.exc_type.__name__))
failing = threading.Thread(target=lambda: 1 / 0, name="failing")
failing.start()
failing.join()
print(seen, failing.is_alive(), threading.active_count())

ready, barrier, order = threading.Event(), threading.Barrier(3), []


def meet():
    ready.wait()
    order.append(barrier.wait())


threads = [threading.Thread(target=meet) for _ in range(3)]
for thread in threads:
    thread.start()
threads[0].join(0.002)
print(threads[0].is_alive(), len(threading.enumerate()))
ready.set()
for thread in threads:
    thread.join()
print(sorted(order))


def forever():
    def steps():
        try:
            yield threading.Event().wait()
        finally:
            print("a daemon is never resumed")

    next(steps())


def last():
    threading.main_thread().join()
    print("a thread outlives the main one")


atexit.register(print, "and then come the exit functions")
threading.Thread(target=forever, daemon=True).start()
threading.Thread(target=last).start()
sys.exit()
