# The Unicode character database.
import unicodedata


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


print(unicodedata.unidata_version)
for character in "a(é\u0301٣²½一한ﬁ\ud800\U0001e030":
    for name in "category bidirectional combining east_asian_width mirrored decomposition".split():
        if (name, character) != ("decomposition", "한"):  # Patch releases differ in this.
            print(getattr(unicodedata, name)(character), end="|")
    for name in "name decimal digit numeric".split():
        print(getattr(unicodedata, name)(character, None), end="|")
    print(unicodedata.ucd_3_2_0.category(character))

for form in "NFC", "NFD", "NFKC", "NFKD", "other":
    attempt(unicodedata.normalize, form, "e\u0301é\ud800ﬁ한")
for name in "snowman", "LINE FEED", "HANGUL SYLLABLE GA", "SNOW MAN":
    attempt(unicodedata.lookup, name)
attempt(unicodedata.ucd_3_2_0.lookup, "LINE FEED")
attempt(unicodedata.name, "\0")
attempt(unicodedata.category, "ab")
