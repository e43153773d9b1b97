# Case and the kinds of characters follow Unicode 14.
CHANGES = "lower upper title capitalize swapcase casefold".split()
TESTS = [name for name in dir(str) if name.startswith("is")]

for text in (
    "hello wORLD it's",
    "Title Case",
    "straße ẞ ﬁ ŉ",
    "ΟΔΥΣΣΕΥΣ Σ A.Σ",
    "ǆ ǅ İı ÿµ",
    "Ꭰꭰ",
    "ªⅧⓐ",
    "123",
    "٣²",
    "½一",
    "_naïve1",
    " \x1f\x85",
    "\ud800",
    "\U0001e030",
    "",
):
    print(ascii([getattr(text, name)() for name in CHANGES]))
    print([name for name in TESTS if getattr(text, name)()])

print(repr("it's"), repr('"\''), ascii(repr("\0\t\\\x7f\xa0\xadé\u200b\ud800\U0001f40d\U000e0001")))
