# str, bytes, bytearray and their iterators have the attributes that they have in CPython.
for value in "", b"", bytearray(), iter("a"), iter("é"), iter(b""), iter(bytearray()):
    print(type(value).__name__, dir(value))
