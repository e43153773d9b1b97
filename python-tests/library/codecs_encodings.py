# The registry of codecs, error handlers and the standard encodings.
import codecs


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


text = "a+é€\\\U0001f40d"
for encoding in (
    "utf-7 utf-8-sig utf-16 utf-16-be utf-32 utf-32-be unicode-escape raw-unicode-escape "
    "cp1252 koi8-r punycode"
).split():
    data = text.encode(encoding, "replace")
    print(data, ascii(data.decode(encoding)))
    attempt(data[:-1].decode, encoding)
    if encoding != "punycode":
        print(ascii(list(codecs.iterdecode((bytes([byte]) for byte in data), encoding))))

codecs.register_error("bracket", lambda error: (f"[{error.start}:{error.end}]", error.end))
codecs.register_error("astray", lambda error: ("", 100))
for errors in "strict", "bracket", "astray":
    attempt("aαβb".encode, "cp1252", errors)
    attempt(b"a\x81b".decode, "cp1252", errors)
    attempt("\ud800".encode, "utf-16", errors)

attempt("\ud800".encode, "utf-16-be", "surrogatepass")
attempt(rb"\N{snowman}\101\x4".decode, "unicode-escape", "replace")
attempt("bücher.example".encode, "idna")
attempt(codecs.encode, "abc", "rot13")
attempt(codecs.decode, b"6", "hex")
attempt(codecs.escape_decode, rb"a\n\x41")
print(codecs.lookup("Latin 1").name)
codecs.register(lambda name: print(name))
attempt(codecs.lookup, "--Some  Name.2-")
