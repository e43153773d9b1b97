# Subscripts, repetition, padding and translation.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


for text in "abcdef", "a€c\U0001f40de":
    print(ascii([text[-1], text[1:-1], text[::-1], text[4:0:-2], text[:: 10**30], text[9:]]))
    print(ascii([text * 2, -1 * text, text.center(9, "*"), text.center(8), text.ljust(7, "€")]))
    print(text[:1] == "a", hash(text[:1] + text[2]) == hash("ac"))

print([text.zfill(5) for text in ("-1", "+", "abc", "123456")])
print(["a\tbc\t\n\td".expandtabs(size) for size in (-1, 0, 1, 4)])
attempt(lambda: "abc"[3])
attempt("abc".__getitem__, "0")
attempt(lambda: "abc"[10**30])
attempt(lambda: "abc" + 1)
attempt(lambda: "abc" * 1.0)
attempt(lambda: "abc" * 2**62)
attempt("a".center, 3, "ab")


class Shifted:
    def __getitem__(self, point):
        if point == ord("b"):
            raise LookupError
        return point + 1


attempt("abc".translate, Shifted())
attempt("abc€".translate, str.maketrans("a€", "€a", "c"))
attempt("abc".translate, str.maketrans({"a": "long", 98: None}))
attempt("abc".translate, {97: 1.5})
attempt("abc".translate, {97: -1})
attempt(str.maketrans, "ab", "c")
try:
    str.maketrans({"ab": 1})
except ValueError as error:
    print(str(error).endswith("must be of length 1"))
attempt(chr, 0x110000)
attempt(ord, "ab")
attempt(ord, 1)
