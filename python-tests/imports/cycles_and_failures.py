import sys

from scratch_folder import attempt, folder, write

write("egg.py", "import hen\nlaid = hen.name")
write("hen.py", """import egg
name = 'hen'
try: egg.laid
except AttributeError as error: print(str(error).replace(egg.__file__, 'egg.py'))""")
write("left.py", "from right import b\na = 1")
write("right.py", "from left import a\nb = 1")
write("broken.py", "print('running'); 1 / 0")
write("unreadable.py", "def f(:")
write("swapped.py", "import sys; sys.modules[__name__] = 42")

import egg
import swapped

print(egg.laid, swapped)
for name in ["left", "broken", "broken", "unreadable"]:
    attempt(f"import {name}")
    print(name in sys.modules)
sys.modules["blocked"] = None
attempt("import blocked")
folder.cleanup()
