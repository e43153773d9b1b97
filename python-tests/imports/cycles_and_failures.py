import os
import sys
import tempfile

folder = tempfile.TemporaryDirectory()
sys.path.insert(0, folder.name)
sys.dont_write_bytecode = True


def write(name, text=""):
    path = os.path.join(folder.name, name)
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path, "w") as file:
        file.write(text)


def attempt(source):
    try:
        exec(source, {"__name__": "attempt"})
    except Exception as error:
        print(type(error).__name__, str(error).replace(folder.name, "..."))


write("egg.py", "import hen\nlaid = hen.name")
write("hen.py", "import egg\nname = 'hen'\ntry: egg.laid\nexcept AttributeError as error: print(error)")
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
