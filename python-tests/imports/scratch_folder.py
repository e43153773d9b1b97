# What the other programs here share: a folder on the path, to write modules in.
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
