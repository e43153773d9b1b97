import copy
import io

data = io.BytesIO(b"ab\ncd")
print(data.readline(), data.seek(7), data.write(b"!"), data.getvalue(), data.truncate(2))
with data.getbuffer() as view:
    view[0] = 65
    try:
        data.write(b"x")
    except BufferError as error:
        print(error)
print(copy.copy(data).getvalue())
for newline in [None, "", "\n", "\r\n"]:
    text = io.StringIO("a\r\nb\r€\n", newline)
    print(list(text), text.newlines, text.seek(1), text.write("X"), repr(text.getvalue()))
text.close()
try:
    text.read()
except ValueError as error:
    print(error, text.closed)
