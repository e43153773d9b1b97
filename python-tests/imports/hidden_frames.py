import sys

from scratch_folder import write


class Finder:
    def find_spec(self, name, path, target=None):
        if name == "refused":
            raise KeyError(name)


sys.meta_path.insert(0, Finder())
write("outer.py", "import inner")
write("inner.py", "1 / 0")
write("broken.py", "1 +")
for name in "absent", "outer", "broken", "refused":
    try:
        __import__(name)
    except Exception as error:
        files, entry = [], error.__traceback__
        while entry:
            files.append(entry.tb_frame.f_code.co_filename.split("/")[-1])
            entry = entry.tb_next
        print(type(error).__name__, list(dict.fromkeys(files)))
