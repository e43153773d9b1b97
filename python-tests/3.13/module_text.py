"""Indented JSON and trailing commas, ambiguous CSV, and padding in base 64."""
import _csv, binascii, io, json, warnings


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


for indent in 2, 0, "\t":
    print(json.dumps([1, {"a": [], "b": {}, "c": [2, (3,)]}, {4}], indent=indent, default=list))
for text in "[1,]", '{"a": 1 , }', "[,]", "[1,}":
    show(lambda: json.loads(text))
for dialect in [
    dict(delimiter="\n"), dict(delimiter='"'), dict(quotechar=" ", skipinitialspace=True),
    dict(escapechar=","), dict(escapechar='"'), dict(lineterminator=","), dict(delimiter="ab"),
    dict(quotechar=1), dict(lineterminator=None), dict(quoting="a"),
    dict(delimiter=" ", skipinitialspace=True), dict(delimiter=" ", skipinitialspace=True, quoting=3),
    dict(delimiter=" ", skipinitialspace=True, quoting=5),
]:
    show(lambda: written([None, ""], **dialect))
show(
    lambda: list(_csv.reader(["\\1,"], quoting=_csv.QUOTE_NONNUMERIC, escapechar="\\")),
    lambda: list(_csv.reader(["a\nb"])),
)
for text in "YWJj=", "YQ==", "=YQ", "Y!Jj=":
    show(lambda: binascii.a2b_base64(text, strict_mode=True))
