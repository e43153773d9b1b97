"""Writes the tables in src/delta/language/unicode/data: the Unicode 14 properties that no crate gives.

Run it with CPython 3.11, from the root of the project. Each line of a table is the first and the
last code point of a range, in hexadecimal, and the value that the range has.
"""

import itertools
import sys
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

FOLDER = Path("src/delta/language/unicode/data")


def numeric(character: str) -> str:
    """The value of a number that is not a decimal digit, marked if it is a digit."""
    if character.isdecimal() or not character.isnumeric():
        return ""
    value = Fraction(unicodedata.numeric(character)).limit_denominator(1000)
    return f"digit {value}" if character.isdigit() else str(value)


def changed_category(character: str) -> str:
    """The category in Unicode 3.2, which IDNA uses, of a character that has had another since."""
    old = unicodedata.ucd_3_2_0.category(character)
    return "" if old == unicodedata.category(character) else old


def changed_direction(character: str) -> str:
    """The same for the bidirectional class."""
    old = unicodedata.ucd_3_2_0.bidirectional(character)
    return "" if old == unicodedata.bidirectional(character) else old


TABLES: dict[str, Callable[[str], str]] = {
    "bidirectional": unicodedata.bidirectional,
    "bidirectional_3_2": changed_direction,
    "category_3_2": changed_category,
    "decomposition": unicodedata.decomposition,
    "east_asian_width": unicodedata.east_asian_width,
    "mirrored": lambda character: "Y" * unicodedata.mirrored(character),
    "numeric": numeric,
}


def write(name: str, value_of: Callable[[str], str]) -> None:
    lines = []
    for value, group in itertools.groupby(range(0x110000), lambda point: value_of(chr(point))):
        points = list(group)
        if value:
            lines.append(f"{points[0]:X} {points[-1]:X} {value}\n")
    (FOLDER / f"{name}.txt").write_text("".join(lines))


def main() -> None:
    if unicodedata.unidata_version != "14.0.0":
        sys.exit("this needs Python 3.11, which has Unicode 14")
    for name, value_of in TABLES.items():
        write(name, value_of)


if __name__ == "__main__":
    main()
