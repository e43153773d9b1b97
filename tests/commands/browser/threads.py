import _thread

done = _thread.allocate_lock()
done.acquire()


def work(items):
    items.append(1)
    done.release()


def main():
    shared = []
    _thread.start_new_thread(work, (shared,))
    done.acquire()


main()
