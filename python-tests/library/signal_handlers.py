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

print(signal.strsignal(signal.SIGINT).split(":")[0], signal.getsignal(signal.SIGXFSZ).name)
signal.signal(signal.SIGFPE, lambda number, frame: print("arithmetic"))
signal.raise_signal(signal.SIGFPE)
signal.signal(signal.SIGUSR1, lambda number, frame: print("unblocked"))
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])
signal.raise_signal(signal.SIGUSR1)
print([it.name for it in signal.sigpending()], signal.sigwait([signal.SIGUSR1]).name, signal.sigpending())
signal.raise_signal(signal.SIGUSR1)
print(signal.SIGUSR1 in signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGUSR1]))
signal.signal(signal.SIGVTALRM, signal.default_int_handler)
try:
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.01)
    while True:
        pass
except KeyboardInterrupt:
    print("out of time", signal.getitimer(signal.ITIMER_VIRTUAL))
