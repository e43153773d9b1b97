"""Templates of re, None in csv, notes from codecs, and flags that are not integers."""
import _csv, _json, _sha2, binascii, codecs, io, re, warnings


def show(*attempts):
    for attempt in attempts:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = repr(attempt())
            except Exception as error:
                result = f"{type(error).__name__}: {error} {getattr(error, '__notes__', '')}"
        print(result, *{f"[{w.category.__name__}: {w.message}]" for w in caught[:1]})

def written(row, **dialect):
    file = io.StringIO()
    _csv.writer(file, **dialect).writerow(row)
    return file.getvalue()


show(
    lambda: re.sub("(a)|b", r"[\1]", "ab"), lambda: re.subn("(?P<x>a)", r"\g<x>\g<0>\n", "aba"),
    lambda: re.sub(b"(a)", bytearray(rb"\1\1"), b"ab"), lambda: re.sub("a", rb"\g<0>", "a"),
    lambda: re.match("(a)(b)?", "a").expand(r"\2\1-"), lambda: re.match("a", "a").expand(r"\1"),
    lambda: re.compile("a", 1), lambda: re.match(r"\B", ""), lambda: re.match(r"\b", ""),
)
for quoting in _csv.QUOTE_STRINGS, _csv.QUOTE_NOTNULL, 6:
    show(
        lambda: written([1, None, "", "a"], quoting=quoting), lambda: written([None], quoting=quoting),
        lambda: list(_csv.reader(['1,,"",2.5,"a"'], quoting=quoting)),
    )
encode = _json.make_encoder(None, None, _json.encode_basestring, None, ":", ",", False, False, False)
show(
    lambda: encode(float("inf"), 0), lambda: codecs.decode(b"a", "hex"),
    lambda: binascii.b2a_base64(b"a", newline=None), lambda: codecs.utf_8_decode(b"\xc3", None, ""),
    lambda: io.TextIOWrapper(io.BytesIO(), line_buffering="yes").line_buffering,
    lambda: io.BufferedReader(io.BytesIO()).__reduce_ex__(2), lambda: open.__module__,
)
for make in _sha2.sha224, _sha2.sha256, _sha2.sha384, _sha2.sha512:
    print(type(make()), make(b"abc").hexdigest()[:16])
show(lambda: __import__("_sha256"))
