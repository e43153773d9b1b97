# Plain data, on which the builtin modules take their shortcuts.
import _bisect, _codecs, _collections, _datetime, _decimal, _heapq, _io, _json, _pickle, _struct, array, math, posix

heap = [5, 3, 4]
_heapq.heapify(heap)
_heapq.heappush(heap, 1)
print(_heapq.heappop(heap), heap)

ordered = [1, 3, 5]
_bisect.insort_right(ordered, 4)
print(ordered, _collections.deque(ordered))

counts = {}
_collections._count_elements(counts, "abca")
print(counts, math.fsum([0.1] * 10), math.sqrt(4), math.sqrt(2.25), _struct.pack("<hd", 1, 0.5))

print(_pickle.loads(_pickle.dumps([1, "a", (2.5, None)])))


class Point:
    pass


print([_pickle.dumps(Point(), 4) for _ in range(2)])

price = _decimal.Decimal("1234.5")
print((price + 1 - price * 2) / 4 < price, round(price, 2), f"{price} {price:,.2f}")

numbers = array.array("i", [1, 2])
numbers.append(3)
numbers[0] = 4
print(numbers)

print(_codecs.charmap_encode("ab", "strict", {97: 1, 98: 2}))
print(_codecs.charmap_decode(b"\0\1", "strict", "xy"))

print(_datetime.date.fromisoformat("2020-01-02"), _datetime.datetime.fromisoformat("2020-01-02 03:04:05.678-01:30"))
print(_datetime.datetime.max.strftime("%c %j"))


class Context:
    strict = True
    object_hook = object_pairs_hook = parse_constant = None
    parse_float, parse_int = float, int


value, _ = _json.make_scanner(Context)('{"a": [1, 2.5, null]}', 0)
encode = _json.make_encoder({}, None, _json.encode_basestring, None, ":", ",", False, False, True)
print(value, "".join(encode(value, 0)), list(_io.StringIO("a\nb")))

for mode, text in ("", "c\nd\n"), ("b", b"e\nf\n"):
    reading, writing = posix.pipe()
    with open(writing, "w" + mode) as file:
        file.write(text)
    with open(reading, "r" + mode) as file:
        print(list(file))
