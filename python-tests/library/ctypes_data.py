import copy, gc
from ctypes import *


def fails(call):
    try:
        call()
    except Exception as error:
        return type(error).__name__


print([(sizeof(t), alignment(t)) for t in (c_char, c_short, c_int, c_double, c_wchar, c_void_p)])
print(c_int(2**31), c_ubyte(-1), c_bool([0]), c_char(65), c_wchar("é"), c_float(0.1), c_void_p())
print(c_float(1e300), c_longdouble(-1.5).value, c_char_p(b"a\0b").value, c_wchar_p("€").value, bool(c_int()))
print(py_object([1]), py_object(), bytes(c_uint16.__ctype_be__(258)), copy.copy(c_double(2.5)))


class Point(Structure):
    _fields_ = [("x", c_byte), ("y", c_int), ("name", c_char * 3)]


class Flags(BigEndianStructure):
    _fields_ = [("high", c_uint16, 3), ("low", c_int16, 13)]


class Either(Union):
    _anonymous_ = ["point"]
    _fields_ = [("point", Point), ("words", c_uint32 * 3)]


class Node(Structure):
    pass


Node._fields_ = [("label", c_char_p), ("next", POINTER(Node))]

point, flags = Point(1, 2, name=b"ab"), Flags(5, -2)
print(sizeof(Point), Point.y.offset, Point.name.size, bytes(point), point.name)
print(bytes(flags), flags.high, flags.low, Either(point).words[:], Either(words=(7, 8)).y)
chain = Node(b"a", pointer(Node(b"b" * 2, None)))
gc.collect()
print(chain.next.contents.label, bool(chain.next[0].next), fails(lambda: chain.next[0].next[0]))

grid = (c_short * 2 * 2)((1, 2), (3, 4))
grid[1][:] = 5, 6
print(type(grid).__name__, [list(row) for row in grid], memoryview(grid).shape, c_int * 2 is 2 * c_int)
text = create_string_buffer(b"hello", 8)
memmove(byref(text, 1), b"EL", 2)
memset(addressof(text) + 4, 33, 2)
print(text.value, text.raw, text[::2], string_at(text, 2), cast(text, POINTER(c_ubyte))[1:3])
print(ascii(create_unicode_buffer("añ")[:]), wstring_at(create_unicode_buffer("x\U0001f600")))
shared = bytearray(8)
alias = c_int.from_buffer(shared, 4)
alias.value = -2
print(shared, fails(shared.clear), Point.from_buffer_copy(bytes(range(12))).y, c_int.from_address(addressof(alias)))
print(CFUNCTYPE(c_ubyte, c_int, POINTER(c_int))(lambda a, b: a + b[0])(200, byref(c_int(100))))

print([fails(call) for call in (
    lambda: c_int(1.5), lambda: grid[2], lambda: Point(1, 2, b"", 4), lambda: Point(name=b"four"),
    lambda: setattr(Point, "_fields_", []), lambda: c_int.from_buffer(b"1234"), lambda: sizeof(int),
    lambda: c_int.from_buffer_copy(b"1"), lambda: Structure(), lambda: copy.copy(chain),
    lambda: CDLL("libnothing.so"), lambda: CDLL(None).nothing, lambda: cast(text, c_int),
)])


class Mixed(Structure):
    _fields_ = [("wide", c_int, 4), ("narrow", c_byte, 3)]


mixed = Mixed(5, -2)
print(sizeof(mixed), mixed.wide, mixed.narrow)
