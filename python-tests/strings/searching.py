# Finding, counting and replacing, in narrow and wide strings.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


for text in "abcabc", "aé€aé€", "\u0100\u0001\u0100\U00010000", "":
    for part in text[1:3], text[:1], "", "x", "\U00010000":
        for bounds in (), (1,), (-2,), (2, 5), (None, -1), (7,), (10**30,), (-(10**30), 10**30):
            print(
                text.find(part, *bounds),
                text.rfind(part, *bounds),
                text.count(part, *bounds),
                text.startswith(part, *bounds),
                text.endswith(part, *bounds),
                end=" | ",
            )
        print(part in text, ascii([text.replace(part, "-", n) for n in (-1, 0, 1, 3)]))

attempt("abc".index, "x")
attempt("abc".find, 1)
attempt("abc".find)
attempt("abc".count, "a", 0, 1, 2)
attempt("abc".find, "a", "b")
attempt("abc".startswith, ("x", "ab", 1))
attempt("abc".endswith, ("x", 1))
attempt("abc".endswith, ["c"])
attempt("abc".replace, "a", None)
attempt(lambda: 1 in "abc")
attempt("prefix".removeprefix, "pre")
attempt("prefix".removesuffix, "")
attempt("prefix".removesuffix, b"x")
