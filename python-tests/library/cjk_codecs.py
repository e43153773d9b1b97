import codecs
import io


def attempt(action):
    try:
        print(ascii(action()))
    except Exception as error:
        print(type(error).__name__, error)


TEXT = "a~\\¥中あｱ한똠€\u301c\uff5e\u304b\u309a\xca\u0304\U0002000b"
NAMES = """gb2312 gbk gb18030 hz big5 cp950 big5hkscs euc_kr cp949 johab shift_jis cp932 euc_jp
shift_jis_2004 shift_jisx0213 euc_jis_2004 euc_jisx0213 iso2022_kr iso2022_jp iso2022_jp_1
iso2022_jp_2 iso2022_jp_3 iso2022_jp_2004 iso2022_jp_ext"""
for name in NAMES.split():
    data = TEXT.encode(name, "replace")
    print(name, data.hex(), ascii(data.decode(name)), ascii(b"\x81\x60\xa1\xc1\xff".decode(name, "replace")))

attempt(lambda: "a한".encode("shift_jis"))
attempt(lambda: b"a\xa4".decode("euc_jp"))
attempt(lambda: b"\x84\x39\x81\x30".decode("gb18030"))
attempt(lambda: b"\x1b$Z".decode("iso2022_jp"))
attempt(lambda: b"\x1b.A\x1bNi".decode("iso2022_jp_2"))
attempt(lambda: "あ한あ".encode("iso2022_jp", "xmlcharrefreplace"))
attempt(lambda: b"\xff\xa4\xa2".decode("euc_jp", "surrogateescape").encode("euc_jp", "surrogateescape"))
for advice in [("あ", -1), ("한", 1), ("", 9), (1, 1)]:
    codecs.register_error("advised", lambda error: advice)
    attempt(lambda: "한ab".encode("euc_jp", "advised"))

encoder = codecs.getincrementalencoder("iso2022_jp_2004")()
print(encoder.encode("あか"), state := encoder.getstate(), encoder.encode("\u309a", True))
encoder.setstate(state)
print(encoder.encode("", True), encoder.errors)
decoder = codecs.getincrementaldecoder("iso2022_kr")()
print([ascii(decoder.decode(bytes([byte]))) for byte in "한".encode("iso2022_kr")[:-2]], decoder.getstate())
attempt(lambda: decoder.decode(b"", True))
attempt(lambda: decoder.decode(b"Q"))
attempt(lambda: decoder.setstate((b"123456789", 0)))

stream = io.BytesIO()
codecs.getwriter("gb18030")(stream).writelines(["中\n", "\U0002000b\n"])
stream.seek(0)
reader = codecs.getreader("gb18030")(stream)
print(ascii([reader.read(1), reader.readlines()]))
stream.seek(0)
file = io.TextIOWrapper(stream, "gb18030")
print(ascii(file.readline()), file.tell())

# Not for CPython before 3.11.7, which mended what this meets.
