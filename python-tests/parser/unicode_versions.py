"""Identifiers and the names in escapes are those of the version's own Unicode."""


def attempt(source):
    try:
        print(ascii(eval(source)))
    except SyntaxError as error:
        print(ascii(error.msg))


for name in "MELTING FACE", "shaking face", "FINGERPRINT", "EM", "LATIN SMALL LETTERA":
    attempt("'\\N{%s}'" % name)
for word in "\u0870", "\U00011f04", "\U0002ebf0", "a\u30fb", "\U00010d50", "\U0001fae8", "\U0001e030":
    attempt(f"(lambda {word}: 0).__code__.co_varnames")
