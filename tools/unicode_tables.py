"""Writes the tables in src/unicode/data: the properties that no crate gives.

Run it from the root of the project, and name one CPython for each version of Unicode:

    python3 tools/unicode_tables.py python3.11 python3.12 python3.13 python3.14

Each line of a table is the first and the last code point of a range, in hexadecimal, and the value
that the range has in Unicode 14. Each later version has one file in changes/, whose lines begin with
the name of a property, and say what differs from the version before. There `-` is no value.
"""

import itertools
import pickle
import subprocess
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from pathlib import Path

FOLDER = Path("src/unicode/data")
VERSIONS = ["14.0.0", "15.0.0", "15.1.0", "16.0.0"]

# The value of each property for every code point.
Database = dict[str, list[str]]


def numeric(character: str) -> str:
    """The value of a number that is not a decimal digit, marked if it is a digit."""
    if character.isdecimal() or not character.isnumeric():
        return ""
    value = Fraction(unicodedata.numeric(character)).limit_denominator(1000)
    return f"digit {value}" if character.isdigit() else str(value)


def decomposition(character: str) -> str:
    """Only some patch releases of CPython give one for a Hangul syllable."""
    return "" if "\uac00" <= character <= "\ud7a3" else unicodedata.decomposition(character)


def changed_category(character: str) -> str:
    """The category in Unicode 3.2, which IDNA uses, of a character that has had another since."""
    old = unicodedata.ucd_3_2_0.category(character)
    return "" if old == unicodedata.category(character) else old


def changed_direction(character: str) -> str:
    """The same for the bidirectional class."""
    old = unicodedata.ucd_3_2_0.bidirectional(character)
    return "" if old == unicodedata.bidirectional(character) else old


def mapping(change: Callable[[str], str]) -> Callable[[str], str]:
    """The code points that a change of case gives, unless it changes nothing."""

    def value_of(character: str) -> str:
        changed = change(character)
        return "" if changed == character else " ".join(f"{ord(it):X}" for it in changed)

    return value_of


TABLES: dict[str, Callable[[str], str]] = {
    "bidirectional": unicodedata.bidirectional,
    "decomposition": decomposition,
    "east_asian_width": unicodedata.east_asian_width,
    "mirrored": lambda character: "Y" * unicodedata.mirrored(character),
    "numeric": numeric,
}
OLD_TABLES: dict[str, Callable[[str], str]] = {
    "bidirectional_3_2": changed_direction,
    "category_3_2": changed_category,
}
# Crates have these for Unicode 14, so only their changes are written.
IN_CRATES: dict[str, Callable[[str], str]] = {
    "category": unicodedata.category,
    "is_lower": lambda character: "Y" * character.islower(),
    "is_upper": lambda character: "Y" * character.isupper(),
    "lower": mapping(str.lower),
    "upper": mapping(str.upper),
    "title": mapping(str.title),
    "starts_identifier": lambda character: "Y" * character.isidentifier(),
    "continues_identifier": lambda character: "Y" * ("a" + character).isidentifier(),
}


def describe() -> None:
    """Gives the database of this CPython to the process that started it."""
    is_first = unicodedata.unidata_version == VERSIONS[0]
    properties = TABLES | IN_CRATES | (OLD_TABLES if is_first else {})
    characters = list(map(chr, range(0x110000)))
    database = {name: list(map(sys.intern, map(it, characters))) for name, it in properties.items()}
    pickle.dump((unicodedata.unidata_version, database), sys.stdout.buffer, protocol=4)


def database_of(python: str, wanted: str) -> Database:
    run = subprocess.run([python, __file__, "--describe"], stdout=subprocess.PIPE, check=True)
    database: Database
    version, database = pickle.loads(run.stdout)
    if version != wanted:
        sys.exit(f"{python} has Unicode {version}, and not {wanted}")
    return database


def ranges(values: Iterable[str]) -> Iterator[str]:
    first = 0
    for value, group in itertools.groupby(values):
        count = len(list(group))
        if value:
            yield f"{first:X} {first + count - 1:X} {value}\n"
        first += count


def changes(old: Database, new: Database) -> Iterator[str]:
    for name, values in new.items():
        pairs = zip(old[name], values, strict=True)
        changed = ("" if was == now else now or "-" for was, now in pairs)
        yield from (f"{name} {line}" for line in ranges(changed))


def main(pythons: list[str]) -> None:
    if len(pythons) != len(VERSIONS):
        sys.exit(__doc__)
    old = database_of(pythons[0], VERSIONS[0])
    for name in TABLES | OLD_TABLES:
        (FOLDER / f"{name}.txt").write_text("".join(ranges(old[name])))
    for python, version in zip(pythons[1:], VERSIONS[1:], strict=True):
        new = database_of(python, version)
        (FOLDER / "changes" / f"{version}.txt").write_text("".join(changes(old, new)))
        old = new


if __name__ == "__main__":
    if sys.argv[1:] == ["--describe"]:
        describe()
    else:
        main(sys.argv[1:])
