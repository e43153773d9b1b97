# Changing a bytearray.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


data = bytearray(b"abcdef")
for change, *arguments in [
    (data.append, 33),
    (data.append, 256),
    (data.extend, data),
    (data.extend, iter([1, 300])),
    (data.extend, 1),
    (data.insert, -100, 62),
    (data.insert, 100, 60),
    (data.pop,),
    (data.pop, 1),
    (data.pop, 100),
    (data.remove, 33),
    (data.remove, 0),
    (data.reverse,),
    (data.__setitem__, -1, 48),
    (data.__setitem__, 100, 48),
    (data.__setitem__, slice(1, 3), [49, 50, 51]),
    (data.__setitem__, slice(5, 2), b"__"),
    (data.__setitem__, slice(None, None, -6), b"XYZ"),
    (data.__setitem__, slice(None, None, 2), b"X"),
    (data.__setitem__, slice(None), 5),
    (data.__delitem__, 0),
    (data.__delitem__, slice(None, None, 2)),
    (data.__iadd__, b"+"),
    (data.__iadd__, data),
    (data.__imul__, 2),
    (data.clear,),
    (data.pop,),
]:
    attempt(change, *arguments)
    print(data)

data = bytearray(b"abc")
with memoryview(data):
    data[0:1] = b"A"
    attempt(data.append, 0)
    attempt(data.clear)
data += b"d"
print(data, data.copy() is data, data.__reduce_ex__(2), data.__reduce_ex__(3))
