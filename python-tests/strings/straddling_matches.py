# In memory, the bytes of "\x01\x01" also lie across the characters of "\u0100\u0100\u0100".
import itertools

for letters in itertools.product("\u0100\x01", repeat=6):
    text = "".join(letters)
    for part in "\x01", "\x01\x01", "\u0100\u0100", "\x01\u0100\x01", "\x01\x01\u0100":
        print(text.find(part), text.rfind(part), text.count(part), end=", ")
    print()

text, part = "\u0100" * 10**6, "\x01" * 10**5
print(text.find(part), text.rfind(part), (text + part).find(part), (part + text).rfind(part))
