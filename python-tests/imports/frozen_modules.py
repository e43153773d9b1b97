# Nothing on the path hides a module that CPython freezes or starts with.
from genericpath import commonprefix

import sys

from scratch_folder import write

print(commonprefix(["prefix", "prelude"]))
for name in ["abc", "codecs", "io", "ntpath", "runpy", "stat", "colorsys"]:
    write(name + ".py", "is_mine = True")
    sys.modules.pop(name, None)
    print(name, hasattr(__import__(name), "is_mine"))

sys.path.clear()
del sys.modules["posixpath"]
import posixpath

print(posixpath.join("a", "b"))
