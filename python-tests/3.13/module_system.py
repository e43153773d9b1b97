"""Thread handles, the kinds of CPython's instructions, paths, and the reprs of weak proxies."""
import _suggestions, _thread, gc, opcode, os, sys, types, warnings, weakref


def show(*attempts):
    for attempt in attempts:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = repr(attempt())
            except Exception as error:
                result = f"{type(error).__name__}: {error} {getattr(error, '__notes__', '')}"
        print(result, *{f"[{w.category.__name__}: {w.message}]" for w in caught[:1]})

class Pathless:
    __fspath__ = None


def without_addresses(proxy):
    return [word for word in repr(proxy).split() if not word.startswith("0x")]


handle, kept = _thread._make_thread_handle(_thread.get_ident()), Pathless()
dead = weakref.proxy(Pathless())
gc.collect()
show(
    handle.is_done, handle.join, handle._set_done, handle.is_done, handle.join,
    _thread._ThreadHandle, _thread._ThreadHandle().join, lambda: _thread.lock().locked(),
    lambda: _thread.lock().acquire(timeout=-2), lambda: os.fspath(kept), lambda: os.stat("a\0"),
    lambda: os.rename("a", b"\0"), lambda: open(False, closefd=False).closefd,
    lambda: without_addresses(weakref.proxy(kept)), lambda: without_addresses(dead),
    lambda: _suggestions._generate_suggestions(["colour", "size"], "color"),
    lambda: _suggestions._generate_suggestions(["size"], "color"),
    lambda: (sys._is_interned(sys.intern("a b")), sys._is_interned("a b" * len(sys.argv * 2))),
    sys._is_gil_enabled, lambda: gc.get_threshold()[0], lambda: types.CapsuleType,
)
for kind in "hasarg", "hasconst", "hasname", "hasjump", "hasfree", "haslocal", "hasexc":
    print(kind, getattr(opcode, kind))
