"""Loads every builtin module that needs no library, and uses several."""
import sys

for name in sys.builtin_module_names:
    try:
        __import__(name)
    except ModuleNotFoundError as error:
        assert error.name not in sys.builtin_module_names, error

import _collections, _json, _md5, _struct, array, itertools, math, unicodedata

print(_md5.md5(b"abc").hexdigest(), _json.encode_basestring_ascii("é"), _struct.pack("<h", 258))
print(memoryview(array.array("b", [1, 2])).tolist(), _collections.deque("abc", 2), math.comb(5, 2))
print(list(itertools.pairwise(sorted("cab"))), unicodedata.name("é"), unicodedata.unidata_version)
