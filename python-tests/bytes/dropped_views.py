"""A view stops a change of size for just as long as something holds it."""

import array
import io

content, numbers, file = bytearray(1), array.array("i", [1]), io.BytesIO()
kept, refused = [], []
for turn in range(150):
    memoryview(content)[0], memoryview(numbers)[:1].nbytes, file.getbuffer().nbytes
    if turn % 50 == 20:
        kept.append({"view": memoryview(content)[:1]})
    elif turn % 50 == 22:
        kept.clear()
    try:
        content.append(turn)
    except BufferError:
        refused.append(turn)
    numbers.append(turn)
    file.write(b"x")
print(refused, len(content), len(numbers), file.tell())
