# Subclasses of str, and what str() makes of other things.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


class Name(str):
    def __new__(cls, text, tag=None):
        self = super().__new__(cls, text)
        self.tag = tag
        return self


class Shown:
    def __str__(self):
        return Name("shown")


name = Name("abc", tag=1)
print(name, repr(name), name.tag, name == "abc", {"abc": 1}[name], sorted([name, "abb", "b"]))
results = name + "", name * 1, name[:], name.strip(), name.lower(), str(name), "".join([name])
print([type(result).__name__ for result in results])
print(type(str(Shown())).__name__, f"{name:>4}", "%s" % name, list(name), list(reversed(name)))
attempt(str, b"\xc3\xa9", "utf-8")
attempt(str, object=bytearray(b"\xff"), errors="replace")
attempt(str, "a", "utf-8")
attempt(str, 1, "utf-8")
attempt(str, encoding="utf-8")
attempt(str.upper, b"a")

text = "x" * 200
earlier = []
for piece in "abc€d":
    earlier.append(text)
    text += piece
print(ascii([item[198:] for item in earlier]), len(text))
