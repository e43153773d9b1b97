# Reading and writing comma-separated values.
import csv
import io


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


def written(rows, **settings):
    file = io.StringIO()
    csv.writer(file, **settings).writerows(rows)
    return file.getvalue()


def read(text, **settings):
    return list(csv.reader(io.StringIO(text, newline=""), **settings))


rows = [["a,b", 'say "hi"', "two\nlines", "€"], [1, 2.5, None], [""], []]
for settings in (
    {},
    {"dialect": "unix"},
    {"quoting": csv.QUOTE_NONNUMERIC, "delimiter": ";"},
    {"doublequote": False, "escapechar": "\\"},
):
    text = written(rows, **settings)
    print(ascii(text), ascii(read(text, **settings)))

attempt(written, rows, quoting=csv.QUOTE_NONE)
attempt(written, [1])
attempt(written, [], delimiter="ab")
attempt(read, 'a, "b"c', skipinitialspace=True)
attempt(read, '"b"c', strict=True)
attempt(read, '"open', strict=True)
attempt(read, "", dialect="unknown")
attempt(read, "x" * 200_000)
print(list(csv.DictReader(["x,y", "1,2,3", "4"])), csv.Sniffer().sniff("a;b\n1;2\n").delimiter)
