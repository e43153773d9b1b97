"""Searching, splitting and rewriting a log."""

import re

SCALE = 1
LINE = re.compile(r'(?P<host>\d+(?:\.\d+){3}) - \[(\w+)\] "(GET|POST) ([^ "]+)" (\d{3})$')
lines = [
    f'10.0.{n % 256}.{n * 7 % 256} - [user{n % 37}] "{"GET" if n % 3 else "POST"} /shop/item-{n}?q=a+b" {200 + n % 5 * 100}'
    for n in range(3000 * SCALE)
]
text, total = "\n".join(lines), 0
for _ in range(10):
    for line in lines:
        found = LINE.match(line)
        total += len(found["host"]) + int(found.group(5))
    total += len(re.findall(r"\b[a-z]+\d*\b", text)) + len(re.split(r"[\s/]+", text))
    total += len(re.sub(r"item-(\d+)", lambda m: m.group(1)[::-1], text))
    total += sum(m.end() - m.start() for m in re.finditer(r"(?i)post|user3\d", text))
print(total)
