"""Locks, reentrant locks and queues, between threads."""
import _queue, _thread


def attempt(action, *arguments, **keywords):
    try:
        return action(*arguments, **keywords)
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def elsewhere(action, *arguments, **keywords):
    results = _queue.SimpleQueue()
    _thread.start_new_thread(lambda: results.put(attempt(action, *arguments, **keywords)), ())
    return results.get()


lock, reentrant = _thread.allocate_lock(), _thread.RLock()
print(elsewhere(_thread.get_ident) != _thread.get_ident(), elsewhere(_thread.get_native_id) > 0)
lock.acquire()
print(elsewhere(lock.acquire, False), elsewhere(lock.acquire, timeout=0.002), lock.locked())
print(elsewhere(lock.release), lock.locked(), elsewhere(lock.release))
with reentrant, reentrant:
    print(elsewhere(reentrant.acquire, timeout=0.002), elsewhere(reentrant._is_owned))
    print(elsewhere(reentrant.release), reentrant._is_owned())
    state = reentrant._release_save()
    print(state[0], elsewhere(lambda: (reentrant.acquire(), reentrant.release())))
    reentrant._acquire_restore(state)
print(reentrant._is_owned(), attempt(lock.acquire, False, 1), attempt(lock.acquire, timeout=float("nan")))

for arguments in [(1, ()), (print, []), (print, (), 1)]:
    print(attempt(_thread.start_new_thread, *arguments))

requests, answers = _queue.SimpleQueue(), _queue.SimpleQueue()


def serve(factor, offset):
    for request in iter(requests.get, None):
        answers.put(request * factor + offset)
    answers.put_nowait("closed")


_thread.start_new_thread(serve, (10,), {"offset": 1})
for request in [1, 2, 3, None]:
    requests.put(request)
print([answers.get(timeout=60) for _ in range(4)], answers.empty(), answers.qsize())
print(attempt(answers.get_nowait), attempt(answers.get, timeout=0.002), attempt(answers.get, True, -1))
print(attempt(_queue.SimpleQueue, 1), _queue.SimpleQueue[int])
