"""sys.monitoring's tools, the module of a frame, and warnings that pass over files."""
import _thread, sys, warnings


def show(*attempts):
    for attempt in attempts:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = repr(attempt())
            except Exception as error:
                result = f"{type(error).__name__}: {error} {getattr(error, '__notes__', '')}"
        print(result, *{f"[{w.category.__name__}: {w.message}]" for w in caught[:1]})

monitoring = sys.monitoring
show(
    lambda: monitoring.use_tool_id(3, "mine"), lambda: monitoring.use_tool_id(3, "other"),
    lambda: monitoring.get_tool(3), lambda: monitoring.get_tool(6), lambda: monitoring.use_tool_id(4, 1),
    lambda: monitoring.register_callback(3, monitoring.events.LINE, len),
    lambda: monitoring.register_callback(3, monitoring.events.LINE, None),
    lambda: monitoring.register_callback(3, 3, None),
    lambda: monitoring.set_events(3, 0), lambda: monitoring.get_events(3),
    lambda: monitoring.free_tool_id(3), lambda: monitoring.set_events(3, 0), lambda: monitoring.events,
    lambda: sys._getframemodulename(), lambda: sys._getframemodulename(99),
    lambda: sys.flags.int_max_str_digits, lambda: sys.is_stack_trampoline_active(),
    lambda: sys.getunicodeinternedsize() > 0, lambda: _thread.allocate_lock().acquire(None),
    lambda: warnings.warn("a", skip_file_prefixes=[]), lambda: warnings.warn("a", skip_file_prefixes=(1,)),
)


def define(source, file):
    exec(compile(source, file, "exec"), globals())


define("def inner(**options): warnings.warn('careful', **options)", "/package/inner.py")
define("def outer(**options): inner(**options)", "/package/outer.py")
define("def user(**options): outer(**options)", "/user.py")
for options in {"stacklevel": 2}, {"skip_file_prefixes": ("/package/",)}, {"stacklevel": 99}:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        user(**options)
    print(caught[0].filename, caught[0].lineno)
