"""The events of `sys.monitoring`."""
import gc
import sys

monitoring, E = sys.monitoring, sys.monitoring.events
monitoring.use_tool_id(3, "test")
heard = []


def listen(*names, answer=None):
    for name in names:
        def callback(code, place, *details, name=name):
            if code.co_name in ("work", "numbers"):
                detail = place - code.co_firstlineno if name == "LINE" else details[:1]
                heard.append(f"{name}:{getattr(details[0], '__name__', detail) if details else detail}")
                return answer
        monitoring.register_callback(3, getattr(E, name), callback)
    return sum(getattr(E, name) for name in names)


def report():
    print(*heard)
    heard.clear()


def numbers():
    try:
        yield 1
    finally:
        pass


def work():
    for number in numbers():
        len([number])
    generator = numbers()
    next(generator)
    try:
        generator.throw(KeyError)
    except KeyError:
        return 2


for names in (("PY_START", "PY_RESUME", "PY_THROW", "PY_RETURN", "PY_YIELD", "PY_UNWIND", "RAISE"),
              ("LINE",), ("CALL", "C_RETURN", "C_RAISE")):
    monitoring.set_events(3, listen(*names))
    work()
    print(monitoring.get_events(3))
    monitoring.set_events(3, 0)
    report()

monitoring.set_local_events(3, work.__code__, listen("LINE", answer=monitoring.DISABLE))
print(monitoring.get_local_events(3, work.__code__), monitoring.get_local_events(3, numbers.__code__))
work()
heard.clear()
gc.collect()
work()
report()
monitoring.restart_events()
work()
print(len(set(heard)))
heard.clear()
monitoring.set_local_events(3, work.__code__, 0)

for attempt in (lambda: monitoring.set_events(3, E.C_RETURN), lambda: monitoring.set_events(3, 1 << 25),
                lambda: monitoring.set_local_events(3, work.__code__, E.RAISE),
                lambda: monitoring.set_events(4, E.LINE),
                lambda: (monitoring.set_events(3, listen("RAISE", answer=monitoring.DISABLE)), work())):
    try:
        attempt()
    except ValueError as error:
        print(error)
monitoring.set_events(3, 0)


def nested(frame, event, argument):
    heard.append(frame.f_code.co_name)
    if frame.f_code is listen.__code__:
        list(numbers())
        sys.call_tracing(lambda: None, ())


heard.clear()
sys.settrace(nested)
listen()
sys.settrace(None)
report()
