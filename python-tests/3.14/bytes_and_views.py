"""`bytearray.resize`, `fromhex` of bytes, and the searching methods of memoryview."""


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


content = bytearray(b"abc")
for size in 5, 2, 2, 0, -1, "1":
    attempt(lambda: (content.resize(size), content))
with memoryview(content):
    attempt(lambda: content.resize(0))
    attempt(lambda: content.resize(1))

for digits in b"61 62", bytearray(b"ff"), memoryview(b"00"), "616", "6 1", b"6x\xff", "6xé", 1, None:
    attempt(lambda: (bytes.fromhex(digits), bytearray.fromhex(digits)))
for fill in b"", bytearray(b"ab"), "a":
    attempt(lambda: b"a".center(3, fill))

view = memoryview(b"abcab")
print(view.count(97), view.count(97.0), view.count(b"a"), memoryview[int])
for bounds in (), (2,), (-1,), (2, -1), (9,), (-(2**70), 2**70), (None,):
    attempt(lambda: view.index(98, *bounds))
for shape in [], [1, 1]:
    attempt(lambda: memoryview(b"a").cast("B", shape).index(97))
    attempt(lambda: memoryview(b"a").cast("B", shape).count(97))
