"""A declared encoding has Python's table, under any of Python's names."""


def read(name, data):
    scope = {}
    try:
        exec(b"# coding: %s\ntext = '%s'" % (name.encode(), data), scope)
    except SyntaxError:
        return "refused"
    return ascii(scope["text"])


for name, data in [
    ("shift_jis", b"\x81\x60"), ("cp932", b"\x81\x60"), ("shift_jis", b"\x87\x40"),
    ("euc_jp", b"\xa1\xc1"), ("big5", b"\xa1\x45"), ("big5", b"\x88\x62"), ("hkscs", b"\x88\x62"),
    ("gb2312", b"\xa1\xa4"), ("gb2312", b"\x81\x40"), ("gbk", b"\xa1\xa4"), ("euc-kr", b"\x81\x41"),
    ("koi8_u", b"\xae"), ("mac-latin2", b"\x81"), ("MacCentralEurope", b"\x81"), ("r8", b"\xa1"),
    ("ANSI_X3.4-1968", b"a"), ("iso.8859.2", b"\xb1"), ("l5", b"\xf0"), ("tis620", b"\xa0"),
    ("hz", b"~{VP~}"), ("csiso2022jp", b'\x1b$B$"\x1b(B'), ("u7", b"+AOk-"), ("utf-8-sig", b"\xc3\xa9"),
    ("raw_unicode_escape", b"\xe9\\u20ac"), ("unicode-escape", b"\\x5c\\x6e"),
    ("x-cp1252", b"a"), ("hex", b"a"), ("cp037", b"a"), ("utf-16", b"a"),
]:
    print(name, read(name, data))

# `compile` also asks the codecs that a program has registered, and reports in the codec's words.
import codecs

shouting = codecs.CodecInfo(None, lambda data, errors="strict": (bytes(data).decode().replace("a", "A"), 0))
codecs.register(lambda name: shouting if name == "shouting" else None)
print(read("shouting", b"banana"))
for source in [b"# coding: ascii\n'\xff'", b"# coding: cp1252\n'\x81'", b"# coding: unheard"]:
    try:
        compile(source, "f", "exec")
    except SyntaxError as error:
        print(error.args)
