import atexit
import os
import tempfile

with tempfile.TemporaryDirectory() as folder:
    path = os.path.join(folder, "kept")
    open(path, "w").write("first")
    open(path, "ab").write(b" second")
    print(os.path.getsize(path), open(path).read())


class Last:
    def __del__(self):
        print("finalised")


last = Last()
atexit.register(print, "registered first")
atexit.register(print, "registered second", end="!\n")
raise SystemExit(3)
