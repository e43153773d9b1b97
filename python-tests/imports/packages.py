import sys

from scratch_folder import attempt, folder, write

write("shop/__init__.py", "print('shop'); __all__ = ['till', 'name']; name = 'shop'")
write("shop/till.py", "print('till', __package__); from . import name; from .stock.shelf import item")
write("shop/stock/__init__.py")
write("shop/stock/shelf.py", "from .. import name as owner; item = owner + ' item'; _hidden = 1")
write("shop/far.py", "from ... import nothing")
write("loose/part.py", "value = 3")
write("lazy.py", "def __getattr__(name):\n if name[0] == '_': raise AttributeError(name)\n return name * 2")

import shop.stock.shelf as shelf

print(shelf.item, shelf.__name__, shelf.__package__, hasattr(sys.modules["shop"], "till"))
from shop import *

print(till.item, name, [key for key in sys.modules if key.startswith("shop")])
from shop.stock.shelf import *

print(owner, "_hidden" in globals())
print(__import__("shop.till").__name__, __import__("shop.till", fromlist=["x"]).__name__)
import loose.part

print(loose.part.value, loose.__file__, len(loose.__path__))
from lazy import ab

print(ab)
for source in ["import shop.far", "import shop.absent", "import shop.till.x", "from shop import absent",
               "from . import x", "from sys import absent", "import absent.x", "__import__('')"]:
    attempt(source)
folder.cleanup()
