"""Each version of Python has its own version of Unicode, in everything that looks at characters."""

import re
import unicodedata


def attempt(action):
    try:
        return ascii(action())
    except (ValueError, KeyError, SyntaxError) as error:
        return type(error).__name__


print(unicodedata.unidata_version)
# What 14.0, 15.0, 15.1 and 16.0 added, and then what one of them changed.
ADDED = "\u0870\U00011f04\U00011f53\U0001fae8\U0001e030\U0002ebf0\u2ffc\U00010d50\U00010d73\U00010d43\ua7cb"
CHANGED = "\u0264\u10fc\u200d\u30fb\u4e24\U0001171e\U0001d6c1\u2630\u226d"
for c in ADDED + CHANGED:
    print(f"{ord(c):X}", repr(c) == ascii(c), attempt(lambda: unicodedata.name(c)), attempt(lambda: int(c)))
    tests = str.isalpha, str.isdigit, str.isnumeric, str.islower, str.isupper, str.isidentifier
    print(*(int(test(c)) for test in tests), ("a" + c).isidentifier(), ascii(c.swapcase() + c.title() + c.casefold()))
    facts = "category", "bidirectional", "east_asian_width", "mirrored", "decomposition", "combining"
    print([getattr(unicodedata, fact)(c) for fact in facts], unicodedata.ucd_3_2_0.category(c))
    print(ascii(unicodedata.normalize("NFKD", c)), [bool(re.match(it, c)) for it in (r"\w", r"\d", r"\b", "(?i)\u0264")])

print(attempt(lambda: format(1, "\U00011f53")), attempt(lambda: unicodedata.normalize("NFC", "\U000105d2\u0307")))
for name in "MELTING FACE", "SHAKING FACE", "CJK UNIFIED IDEOGRAPH-2EBF0", "FINGERPRINT", "EM", "CUNEIFORM SIGN KALAM":
    print(attempt(lambda: unicodedata.lookup(name)), attempt(lambda: (b"\\N{%s}" % name.encode()).decode("unicode-escape")))
