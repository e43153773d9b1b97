# array: packed lists of one C type.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


import pickle
from array import array

a = array("h", range(6))
a.append(True)
a.insert(-100, 9)
a.extend(x * 2 for x in (1, 2))
a[1:3] = array("h", [-1])
a[::4] = array("h", [7, 7, 7])
del a[1::5]
print(a, a.pop(), a.index(7, 1), a.count(7), a[::-2], a * 2, a + a[:1], a < array("d", [8]))
a.reverse()
a.byteswap()
print(a.tobytes(), list(a), array("u", "é😀"), array("f", [0.1, 2]), array("B", b"ab"))
for protocol in (2, 5):
    print(pickle.loads(pickle.dumps(a, protocol)) == a)
for code in "bBhHiIlLqQ":
    for n in (-1, 2**16, 2**32, 2**64):
        show(array, code, [n])
show(a.append, 1.5)
show(a.frombytes, b"x")
show(array, "x")
with memoryview(a) as view:
    view[0] = 5
    show(a.append, 1)
a.append(1)
print(a)
