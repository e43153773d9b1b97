import faulthandler, os, sys, time, _signal

reader, writer = os.pipe()


def shown():
    lines = os.read(reader, 100000).decode().splitlines()
    return [line.rpartition('", ')[2] if '"' in line else line.partition(" 0x")[0] for line in lines]


def nested(depth, act):
    return nested(depth - 1, act) if depth else act()


nested(1, lambda: faulthandler.dump_traceback(writer, all_threads=False))
print(shown())
nested(150, lambda: faulthandler.dump_traceback(file=writer))
lines = shown()
print(lines[0], 100 < len(lines) < 103)

print(faulthandler.is_enabled(), faulthandler.enable(writer), faulthandler.is_enabled())
print(faulthandler.disable(), faulthandler.disable(), faulthandler.is_enabled())

_signal.signal(_signal.SIGUSR1, lambda *_: print("the earlier handler"))
for chain in False, True:
    faulthandler.register(_signal.SIGUSR1, writer, all_threads=False, chain=chain)
    _signal.raise_signal(_signal.SIGUSR1)
    print(shown(), faulthandler.unregister(_signal.SIGUSR1), faulthandler.unregister(_signal.SIGUSR1))

faulthandler.dump_traceback_later(0.015625, file=writer)
time.sleep(0.2)
faulthandler.cancel_dump_traceback_later()
print(shown()[:2], _signal.getsignal(_signal.SIGALRM))

for call in (
    lambda: faulthandler.dump_traceback(-1),
    lambda: faulthandler.dump_traceback_later(0),
    lambda: faulthandler.register(_signal.SIGSEGV),
    lambda: setattr(sys, "stderr", None) or faulthandler.enable(),
):
    try:
        call()
    except (ValueError, RuntimeError) as error:
        print(type(error).__name__, str(error).replace(" a valid", " valid").replace("descripter", "descriptor"))
