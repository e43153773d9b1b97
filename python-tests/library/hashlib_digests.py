# hashlib: each algorithm that Python guarantees.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


import hashlib

for name in sorted(hashlib.algorithms_guaranteed):
    digest = hashlib.new(name, b"abc")
    copy = digest.copy()
    copy.update(memoryview(b"x" * 300))
    length = (5,) if name.startswith("shake") else ()
    print(digest.name, digest.digest_size, digest.block_size, digest.hexdigest(*length), copy.digest(*length))
print(hashlib.blake2s(b"a", digest_size=8, key=b"k", salt=b"s", person=b"p", last_node=True).hexdigest())
show(hashlib.blake2b, digest_size=65)
show(hashlib.sha256, "text")
