"""Notes from json, slices in marshal, the keyword of hashes, and new functions of os."""
import _blake2, _codecs, _md5, _sha1, _sha2, _sha3, gc, io, json, marshal, os, time, warnings


def show(*attempts):
    for attempt in attempts:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = repr(attempt())
            except Exception as error:
                result = f"{type(error).__name__}: {error} {getattr(error, '__notes__', '')}"
        print(result, *{f"[{w.category.__name__}: {w.message}]" for w in caught[:1]})

class Thing:
    pass


show(
    lambda: json.dumps([1, {"a": (Thing(),)}]), lambda: json.dumps(Thing(), default=lambda x: {2: {(): 0}}),
    lambda: marshal.loads(marshal.dumps([slice(1, None, "a")])), lambda: marshal.dumps(slice(1), 4),
    lambda: _codecs.escape_decode(b"\\q"), lambda: _codecs.unicode_escape_decode(b"\\777"),
    lambda: _codecs.register_error("mine", len), lambda: _codecs._unregister_error("mine"),
    lambda: _codecs._unregister_error("mine"), lambda: _codecs._unregister_error("strict"),
    lambda: time.sleep("1"), lambda: time.strftime("a\0%%"), lambda: gc.is_tracked({}),
    lambda: io.DEFAULT_BUFFER_SIZE,
)
for make in _md5.md5, _sha1.sha1, _sha2.sha384, _sha3.sha3_224, _blake2.blake2s:
    print(make(data=b"a").hexdigest()[:8], make(b"a").digest() == make(string=b"a").digest())
    show(lambda: make(b"a", string=b"a"))

descriptor, buffer = os.open(__file__, os.O_RDONLY), bytearray(8)
print(os.readinto(descriptor, memoryview(buffer)[1:]), buffer)
show(lambda: os.readinto(descriptor, b""))
os.close(descriptor)
os.putenv("RELOADED", "yes")
print(os.environ.get("RELOADED"), os.reload_environ(), os.environ.get("RELOADED"))
os.unsetenv("RELOADED")
print(os.reload_environ(), os.environ.get("RELOADED"))
