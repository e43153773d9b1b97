import sys

from scratch_folder import folder, write

write("plain.py", "'Its doc.'\nprint('running', __spec__.name, repr(__spec__.parent))")
write("other.py", "value = 1")
import plain

print([name for name in vars(plain)], plain.__doc__)

import builtins
import importlib
import importlib.machinery
import importlib.util

print(type(plain.__spec__) is importlib.machinery.ModuleSpec, type(plain.__loader__).__name__)
print(sys.__spec__, plain.__spec__.has_location, importlib.reload(plain) is plain)
print(importlib.import_module("other").value, importlib.util.find_spec("absent"))
spec = importlib.util.spec_from_file_location("twin", plain.__file__)
spec.loader.exec_module(importlib.util.module_from_spec(spec))


class Finder:
    def find_spec(self, name, path, target=None):
        return importlib.machinery.ModuleSpec(name, self) if name == "virtual" else None

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        module.answer = 42


sys.meta_path.insert(0, Finder())
import colorsys
import virtual

print(virtual.answer, colorsys.ONE_THIRD)
original = builtins.__import__
builtins.__import__ = lambda name, globals, locals, names, level: print(name, names, level) or sys
from ..a.b import path

builtins.__import__ = original
folder.cleanup()
