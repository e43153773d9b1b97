"""`\\N{…}` and `unicodedata` know the names of the version's own Unicode, and no later ones."""

import unicodedata


def escaped(name):
    try:
        return ascii(eval("'\\N{%s}'" % name))
    except SyntaxError:
        return None


def looked_up(name):
    try:
        return ascii(unicodedata.lookup(name))
    except KeyError:
        return None


for name in [
    "melting face", "SHAKING FACE", "CJK UNIFIED IDEOGRAPH-31350", "CJK UNIFIED IDEOGRAPH-2EBF0",
    "HARP", "EM", "CUNEIFORM SIGN KALAM", "HANGUL SYLLABLE GA", "KEYCAP DIGIT ONE",
]:
    print(name, escaped(name), looked_up(name))

old = unicodedata.ucd_3_2_0
print(old.decimal("\xb2"), old.mirrored("\u0f3a"), old.mirrored("("), old.east_asian_width("\u231a"))
print(ascii(old.normalize("NFC", "\U0002f874")), ascii(unicodedata.normalize("NFC", "\U0002f874")))
