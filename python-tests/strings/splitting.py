# Splitting, joining and stripping.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


for text in "  a b\tc\x1c d\u2003", ",a,,b€,", "", " ":
    for separator in None, ",", ",,":
        for limit in -1, 0, 1, 2:
            print(ascii((text.split(separator, limit), text.rsplit(separator, maxsplit=limit))))
    print(ascii((text.partition(","), text.rpartition(","))))
    print(ascii((text.strip(), text.lstrip(", "), text.rstrip(",€"))))

lines = "a\nb\r\nc\rd\x0be\x85f\u2028\n"
print(ascii((lines.splitlines(), lines.splitlines(keepends=True))))
attempt("a".split, "")
attempt("a".split, 1)
attempt("a".partition, "")
attempt("a".strip, 1)
attempt("€".join, "abc")
attempt("-".join, (str(n) for n in range(3)))
attempt("-".join, ["a", 1])
attempt("-".join, 5)
