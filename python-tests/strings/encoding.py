# The encodings that need no import, with each error handler.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


HANDLERS = (
    "strict ignore replace backslashreplace xmlcharrefreplace namereplace surrogateescape "
    "surrogatepass unknown"
).split()

for errors in HANDLERS:
    for encoding in "UTF-8", "ascii", "latin_1":
        attempt("aé€\U0001f40dz".encode, encoding, errors)
        attempt("a\udc80\udcffz".encode, encoding, errors)
        attempt(b"a\xc3\xa9\xff\xe2\x82z\xf0\x9f".decode, encoding, errors)
    attempt(b"\xed\xa0\x80".decode, errors=errors)

attempt("\udc80\ud800\udcff".encode, errors="surrogateescape")
attempt("a".encode, "no-such-encoding")
attempt("a".encode, "hex")
attempt("a".encode, None)
attempt("a".encode, "a\0")

try:
    b"a".decode("utf-8\udce2")
except UnicodeEncodeError as error:
    print(error.reason, error.start)
