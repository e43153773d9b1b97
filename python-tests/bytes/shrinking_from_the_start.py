"""A bytearray that loses bytes at its start is still whole, whatever is done to it next."""

import struct

content, model = bytearray(range(40)), list(range(40))
for turn in range(30):
    for items in content, model:
        del items[: turn % 4]
        items[:3] = [turn]
        items.extend([1, 2, 3][: turn % 4])
        items.insert(2, 200)
        items.append(items.pop(0))
        items[-1] = turn
        if turn == 12:
            del items[::7]
    assert list(content) == model and content == bytes(model) and content.find(model[0]) == 0
    with memoryview(content) as view:
        view[0] = model[0] = 9
        assert struct.unpack_from("B", view[1:], 1) == (model[2],)
print(content.hex())
del content[:]
print(content + b"new")

text, data = "x" * 200, b"x" * 200
print(text + "" is text, "" + text is text, data + b"" is data, b"-".join([data]) is data)
