# Regular expressions.
import re


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


for pattern, text in [
    (r"(\w+)@(?P<host>\w+)\.(com|org)", "to naïve@example.org."),
    (r"\d+", "a٣4"),
    (r"(?a)\b\w+\b", "éab"),
    (r"(?i)straSSe|[k-l]+", "\u212aL"),
    (r"(?:(a)|b)*c", "abc"),
    (r"(a*)*?b", "aab"),
    (r"<(.+?)>(.*)</\1>", "<b>€</b></b>"),
    (r"(?<=a)b(?!c)(?=(.))", "abc abd"),
    (r"(\()?x(?(1)\))", "(x"),
    (r"a*+a|(?>b+)b|(?:cd){1,2}+", "aa bb cdcdcd"),
    (r"(?ms)^b.$", "a\nb\n\nc"),
    (r"(?:ab){2,3}?$", "abababab"),
    (rb"[\x80-\xff]+", bytearray(b"a\xe9\xff")),
]:
    match = re.search(pattern, text)
    print(ascii((match, match.regs, match.groups("-"), match.groupdict(), match.lastindex)))

word = re.compile(r"(?P<first>\w)(\w*)", re.I | re.M)
print(word, word.groups, word.groupindex, word == re.compile(word.pattern, word.flags))
print(word.findall("ab c"), [match.span() for match in word.finditer("ab c de", 1, 6)])
print(word.fullmatch("ab c"), word.match("ab c", 3).lastgroup, word.match("ab").group(2, "first"))
print(word.sub(r"\2\g<first>", "ab cd"), word.subn(lambda match: match[0].upper(), "ab cd", 1))
print(re.split(r"(,)|;", "a,b;c"), re.split(r"\b", "a b"), re.sub("x*", "-", "axb"))
print(re.match("(?:a|b)*", "ab" * 50_000).end(), word.match("ab").expand(r"\2!"))
attempt(word.match, b"a")
attempt(word.match, 1)
attempt(word.match("a").group, 3)
attempt(word.sub, lambda match: 1, "a")
attempt(re.compile, "(")

buffer = bytearray(b"aa")
matches = re.finditer(b"a", buffer)
attempt(buffer.extend, b"a")
print(len(list(matches)), re.compile(b"a").sub(lambda match: b"b", buffer, 1), buffer.extend(b"a"))
