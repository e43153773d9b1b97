import _imp
import marshal

SOURCE = """
"A docstring."
class Shape:
    sides: int = 2**70
    def corners(self, /, first=1.5, *rest, kind=b"k", **more):
        yield from (super().__init__, [side for side in range(3) if side in {1, 2}], "\\ud800", 2j)
def fail():
    with open: pass
"""
code = compile(SOURCE, "shapes.py", "exec")
data = marshal.dumps([code, {"again": code}])
first, held = marshal.loads(data)
print(first == code, held["again"] == code, first.co_filename, first.co_names == code.co_names)
names = {}
exec(first, names)
print(names["__doc__"], ascii(list(names["Shape"]().corners())[1:]))
try:
    names["fail"]()
except TypeError as error:
    print(error.__traceback__.tb_next.tb_lineno)


def outer(step):
    def counter(start):
        yield start + step
    return counter


counter = outer(2)
copy = marshal.loads(bytearray(marshal.dumps(counter.__code__)))
print(list(type(counter)(copy, {}, None, None, counter.__closure__)(3)), copy.co_freevars)

# Each prefix of the data is refused.
whole = marshal.dumps(compile("1", "<s>", "eval"))
refused = 0
for length in range(len(whole)):
    try:
        marshal.loads(whole[:length])
    except EOFError:
        refused += 1
print(refused == len(whole))
for damaged in b"(\xff\xff\xff\xff", b"r\xff\xff\xff\xff", b"\xa9\x01r\x00\x00\x00\x01":
    try:
        marshal.loads(damaged)
    except ValueError as error:
        print(str(error).split(" (")[0])

print(_imp.source_hash(42, b"hi").hex(), _imp.source_hash(key=-1, source=bytearray(20)).hex())
