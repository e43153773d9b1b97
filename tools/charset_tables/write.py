"""Writes src/charsets/data, by asking the codecs of a CPython about every code and character.

Run it from the root of the project, with the latest Python, which has the most names:

    python3.14 tools/charset_tables/write.py

It needs cargo, to learn the web's tables from encoding_rs. Most tables are written as their
differences from one of those, or from each other. src/charsets/table.rs describes the format.
"""

import codecs
import collections
import encodings.aliases
import itertools
import pkgutil
import shutil
import subprocess
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

FOLDER = Path("src/charsets/data")

# The text of each code. A code is its bytes, as a big-endian number.
Table = dict[int, str]

# Each codec of one to three bytes a character, with the table that it is closest to.
MULTIBYTE = {
    "gbk": "GBK",
    "gb2312": "GBK",
    "gb18030": "GBK",
    "big5": "Big5",
    "cp950": "Big5",
    "big5hkscs": "Big5",
    "euc_jp": "EUC-JP",
    "euc_jis_2004": "EUC-JP",
    "euc_jisx0213": "euc_jis_2004",
    "shift_jis": "Shift_JIS",
    "cp932": "Shift_JIS",
    "shift_jis_2004": "euc_jis_2004",
    "shift_jisx0213": "shift_jis_2004",
    "cp949": "EUC-KR",
    "euc_kr": "EUC-KR",
    "johab": "euc_kr",
}

# Each set of ISO 2022: a codec that has it, its escape sequence, the closest table, and what is
# added to a code to give the code that EUC has.
SETS = {
    "jis_x_0208": ("iso2022_jp", b"$B", "euc_jp", 0x8080),
    "jis_x_0212": ("iso2022_jp_1", b"$(D", "euc_jp", 0x8F8080),
    "jis_x_0213_2004_1": ("iso2022_jp_2004", b"$(Q", "euc_jis_2004", 0x8080),
    "jis_x_0213_2004_2": ("iso2022_jp_2004", b"$(P", "euc_jis_2004", 0x8F8080),
    "jis_x_0213_2000_1": ("iso2022_jp_3", b"$(O", "euc_jisx0213", 0x8080),
    "jis_x_0213_2000_2": ("iso2022_jp_3", b"$(P", "euc_jisx0213", 0x8F8080),
    "ks_x_1001": ("iso2022_jp_2", b"$(C", "euc_kr", 0x8080),
    "gb_2312": ("iso2022_jp_2", b"$(A", "gb2312", 0x8080),
    "jis_x_0201_roman": ("iso2022_jp", b"(J", "", 0),
    "jis_x_0201_kana": ("iso2022_jp_ext", b"(I", "", 0),
}

# The codes of more than two bytes in these follow rules, and are not in their tables.
WITH_RULES = ["euc_kr", "gb18030"]

# No table has a character beyond the first three planes.
CHARACTERS = [chr(point) for point in range(0x30000)]


def web_tables() -> dict[str, Table]:
    with tempfile.TemporaryDirectory() as project:
        shutil.copy("Cargo.lock", project)
        source = Path(__file__).with_name("web.rs").resolve()
        Path(project, "Cargo.toml").write_text(
            f'package = {{ name = "web", edition = "2024" }}\n'
            f'bin = [{{ name = "web", path = "{source}" }}]\n'
            f'dependencies = {{ encoding_rs = "0.8" }}\n'
        )
        listing = subprocess.check_output(["cargo", "run", "--quiet"], cwd=project, text=True)
    tables: dict[str, Table] = {}
    for name, code, *points in map(str.split, listing.splitlines()):
        tables.setdefault(name, {})[int(code, 16)] = "".join(chr(int(it, 16)) for it in points)
    return tables


def points_of(text: str) -> str:
    return "+".join(f"{ord(character):X}" for character in text)


def runs(table: Table, base: Table) -> Iterator[str]:
    """The lines that give a table, each as long as it can be."""
    codes = sorted(table.keys() | base.keys())
    code_in_base = {text: code for code, text in base.items()}
    listed: list[int] = []

    def listing() -> Iterator[str]:
        if listed:
            yield f"list {listed[0]:X} " + " ".join(points_of(table[code]) for code in listed)
            listed.clear()

    def length(texts: Iterable[str | None]) -> int:
        pairs = enumerate(texts)
        return next(n for n, text in pairs if text is None or table.get(code + n) != text)

    at = 0
    while at < len(codes):
        code = codes[at]
        if code not in table:
            at += 1
            continue
        text = table[code]
        differing = (n for n in range(at, len(codes)) if table.get(codes[n]) != base.get(codes[n]))
        source, point = code_in_base.get(text, -1), ord(text[0])
        count, line = max(
            (next(differing, len(codes)) - at, "same {:X} {:X}"),
            (length(map(base.get, itertools.count(source))), f"move {{:X}} {{:X}} {source:X}"),
            (length(map(chr, itertools.count(point))), f"from {{:X}} {{:X}} {point:X}"),
            key=lambda choice: choice[0],
        )
        if count >= 4:
            yield from listing()
            yield line.format(code, codes[at + count - 1])
            at += count
        else:
            if listed and (listed[-1] != code - 1 or len(listed) == 16):
                yield from listing()
            listed.append(code)
            at += 1
    yield from listing()


def section(name: str, table: Table, base: str, known: dict[str, Table]) -> Iterator[str]:
    """The sum lets a test notice if the web's tables change."""
    known[name] = table
    listing = "".join(f"{code:X} {table[code]}\n" for code in sorted(table))
    yield f"table {name} {zlib.crc32(listing.encode()):X} {base}".rstrip()
    yield from runs(table, known.get(base, {}))


def groups(word: str, numbers: Iterable[int]) -> Iterator[str]:
    for _, group in itertools.groupby(enumerate(numbers), lambda it: it[1] - it[0]):
        members = [number for _, number in group]
        yield f"{word} {members[0]:X} {members[-1]:X}"


def multibyte(name: str, known: dict[str, Table]) -> Iterator[str]:
    table: Table = {}
    leads: list[int] = []
    refused: list[int] = []
    decode, encode = codecs.getdecoder(name), codecs.getencoder(name)
    prefixes = [b""]
    for prefix in prefixes:
        for code in (prefix + bytes([byte]) for byte in range(256)):
            try:
                table[int.from_bytes(code)] = decode(code)[0]
            except UnicodeDecodeError as error:
                if "incomplete" in error.reason and (not prefix or name not in WITH_RULES):
                    leads.append(int.from_bytes(code))
                    prefixes.append(code)
                elif "illegal" in error.reason and error.end == 2:
                    refused.append(int.from_bytes(code))
    yield from section(name, table, MULTIBYTE[name], known)
    yield from groups("lead", leads)
    yield from groups("refuse", refused)
    written = {text: encode(text, "ignore")[0] for text in CHARACTERS}
    codes = {text: int.from_bytes(it) for text, it in written.items() if 1 <= len(it) <= 3}
    yield from spare_codes(table, codes)
    yield from one_way_codes(table, codes, lambda text: text not in codes)


def one_way_codes(
    table: Table, codes: dict[str, int], is_unwritable: Callable[[str], bool]
) -> Iterator[str]:
    """The characters that are not written as they are read."""
    readable = set(table.values())
    for text in CHARACTERS:
        if text in codes and table.get(codes[text]) != text:
            yield f"write {points_of(text)} {codes[text]:X}"
        elif text in readable and is_unwritable(text):
            yield f"write {points_of(text)} -"


def spare_codes(table: Table, codes: dict[str, int]) -> Iterator[str]:
    """Where a character has several codes, the ranges that hold those which are not written."""
    counts = collections.Counter(table.values())
    rivals = (code for code in sorted(table) if counts[table[code]] > 1)
    for is_spare, group in itertools.groupby(rivals, lambda code: codes.get(table[code]) != code):
        members = list(group)
        if is_spare:
            yield f"spare {members[0]:X} {members[-1]:X}"


def decoded(codes: Iterable[tuple[int, bytes]], codec: str) -> Table:
    table: Table = {}
    for code, encoded in codes:
        try:
            table[code] = encoded.decode(codec)
        except UnicodeDecodeError:
            pass
    return table


def iso_2022_set(name: str, known: dict[str, Table]) -> Iterator[str]:
    codec, escape, base, offset = SETS[name]
    codes = map(bytes, itertools.product(range(0x20, 0x80), repeat=2 if offset else 1))
    numbered = ((offset + int.from_bytes(code), b"\x1b" + escape + code) for code in codes)
    table = decoded(numbered, codec)
    yield from section(name, table, base, known)
    written = {text: text.encode(codec, "ignore") for text in CHARACTERS}
    start, end = b"\x1b" + escape, b"\x1b(B"
    bodies = {text: it[len(start) : -len(end)] for text, it in written.items() if start in it}
    chosen = {text: offset + int.from_bytes(body) for text, body in bodies.items()}
    yield from one_way_codes(table, chosen, lambda text: not written[text])


def long_codes_of_gb18030() -> Iterator[str]:
    """Those for the first plane, by their place in the order of all codes of four bytes."""
    digits = range(0x30, 0x3A)
    codes = map(bytes, itertools.product(range(0x81, 0x85), digits, range(0x81, 0xFF), digits))
    yield from section("gb18030_long", decoded(enumerate(codes), "gb18030"), "", {})


def pages() -> Iterator[str]:
    """The codecs that have one byte to the character, and leave a comment readable."""
    for module in sorted(it.name for it in pkgutil.iter_modules(encodings.__path__)):
        source = Path(encodings.__path__[0], module + ".py").read_text("utf-8")
        if "charmap_decode" in source or module in ["ascii", "latin_1"]:
            table = decoded(((byte, bytes([byte])) for byte in range(256)), module)
            if table.get(ord("#")) == "#":
                yield from section(module, table, "", {})


def aliases() -> Iterator[str]:
    pairs = sorted((codec, alias) for alias, codec in encodings.aliases.aliases.items())
    for codec, group in itertools.groupby(pairs, lambda pair: pair[0]):
        yield " ".join([codec, *(alias for _, alias in group)])


def write(name: str, *parts: Iterable[str]) -> None:
    (FOLDER / f"{name}.txt").write_text("".join(f"{line}\n" for part in parts for line in part))


def main() -> None:
    known = web_tables()
    write("multibyte", *(multibyte(name, known) for name in MULTIBYTE))
    write("parts", *(iso_2022_set(name, known) for name in SETS), long_codes_of_gb18030())
    write("pages", pages())
    write("aliases", aliases())


if __name__ == "__main__":
    main()
