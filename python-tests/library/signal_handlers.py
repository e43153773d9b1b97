import signal
import time

print(repr(signal.signal(signal.SIGUSR1, lambda number, frame: print("got", number, frame.f_lineno))))
signal.raise_signal(signal.SIGUSR1)
signal.signal(signal.SIGALRM, signal.default_int_handler)
for wait in [lambda: time.sleep(60), lambda: any(False for _ in iter(int, 1))]:
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.02)
        wait()
    except KeyboardInterrupt:
        print("interrupted")
