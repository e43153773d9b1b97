"""Setting and removing trace functions, and what they can do to a frame."""
import sys

events = []


def report(title):
    sys.settrace(None)
    print(title, *events)
    events.clear()


def note(frame, event, argument):
    events.append(f"{event}{frame.f_lineno - frame.f_code.co_firstlineno}")
    return note


def attach(now=True):
    if now:
        sys._getframe(1).f_trace = note
        sys.settrace(lambda *details: None)
    return True


def running(turns):
    total = 0
    for i in range(turns):
        total += i
        if i == turns - 2:
            attach()
            pass
    return total


def hot(now):
    if attach(now):
        now = None
    return now


running(300)
report("already running:")
for turn in range(300):
    hot(turn == 299)
report("hot:")


def suspended():
    for i in range(2):
        if i:
            yield i
            pass


generator = suspended()
next(generator)
sys.settrace(note)
next(generator, None)
report("already suspended:")


def without_lines(frame, event, argument):
    frame.f_trace_lines = False
    return note


def detaches():
    sys._getframe().f_trace = None
    return 1


sys.settrace(without_lines)
hot(False)
print(sys.gettrace() is without_lines)
report("no lines:")
sys.settrace(note)
detaches()
report("detached:")


def assigns(frame, event, argument):
    if event == "line" and frame.f_lineno - frame.f_code.co_firstlineno == 3:
        frame.f_locals.update({"plain": "changed", "shared": "too", "unset": "now set"})
    return assigns


def variables(plain):
    shared = 1
    inner = lambda: shared
    if plain is None:
        unset = 1
    return plain, inner(), unset


sys.settrace(assigns)
print(variables(0))
sys.settrace(None)


def fails():
    try:
        return 1 / 0
    except ZeroDivisionError:
        return 2
    except LookupError:
        return "caught inside"


for failing in ("call", "line", "exception", "return"):
    def raises(frame, event, argument):
        if event == failing:
            raise LookupError(event)
        return raises

    sys.settrace(raises)
    try:
        print(failing, fails(), sys.gettrace())
    except LookupError as error:
        print(failing, repr(error), sys.gettrace())


def jumps(frame, event, argument):
    for line in ("1", 1) if event == "line" else (1,):
        try:
            frame.f_lineno = line
        except ValueError as error:
            print(event, error)
    frame.f_trace_lines = event == "call"
    return jumps


sys.settrace(jumps)
detaches()
sys.settrace(None)


def resumptions(frame, event, argument):
    code, offset = frame.f_code, frame.f_lasti
    if event == "call":
        events.append(code.co_code[offset + 1] != 0)
    elif event == "line":
        events.append([line for start, end, line in code.co_lines() if start <= offset < end] == [frame.f_lineno])
    return resumptions


sys.settrace(resumptions)
list(suspended())
report("offsets:")
