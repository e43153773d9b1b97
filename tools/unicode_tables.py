"""Writes the tables in src/unicode/data: the properties that no crate gives.

Run it from the root of the project, and name one CPython for each version of Unicode:

    python3 tools/unicode_tables.py python3.11 python3.12 python3.13 python3.14

Each line of a table is the first and the last code point of a range, in hexadecimal, and the value
that the range has in Unicode 14. Each later version has one file in changes/, whose lines begin with
the name of a property, and say what differs from the version before. There `-` is no value.
The named sequences are the same in all these versions.
"""

import ctypes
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


def in_3_2(name: str, *defaults: str) -> Callable[[str], str]:
    """A property in Unicode 3.2, which IDNA uses, of a character that has had another since."""
    then, now = getattr(unicodedata.ucd_3_2_0, name), getattr(unicodedata, name)

    def value_of(character: str) -> str:
        old = then(character, *defaults)
        is_absent = name != "category" and unicodedata.ucd_3_2_0.category(character) == "Cn"
        return "" if is_absent or old == now(character, *defaults) else str(old)

    return value_of


def corrected_form(character: str) -> str:
    """The code point that a character was normalised to in 3.2, if that was a mistake."""
    old = unicodedata.ucd_3_2_0.normalize("NFD", character)
    return "" if old in [character, unicodedata.normalize("NFD", character)] else f"{ord(old):X}"


def named_sequences() -> Iterator[str]:
    """CPython lists these only to C, as the names of private code points."""
    pointer_in = ctypes.pythonapi.PyCapsule_GetPointer
    pointer_in.restype = ctypes.POINTER(ctypes.c_void_p)
    capsule = ctypes.py_object(vars(unicodedata)["_ucnhash_CAPI"])
    signature = ctypes.PYFUNCTYPE(*[ctypes.c_int] * 2, ctypes.c_char_p, *[ctypes.c_int] * 2)
    get_name = signature(pointer_in(capsule, b"unicodedata._ucnhash_CAPI")[0])
    name = ctypes.create_string_buffer(256)
    for point in range(0xF0000, 0xF1000):
        if get_name(point, name, len(name), True):
            text = unicodedata.lookup(name.value)
            if len(text) > 1:
                yield name.value.decode() + ";" + " ".join(f"{ord(it):X}" for it in text) + "\n"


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
    "bidirectional_3_2": in_3_2("bidirectional"),
    "category_3_2": in_3_2("category"),
    "decimal_3_2": in_3_2("decimal", "-"),
    "east_asian_width_3_2": in_3_2("east_asian_width"),
    "mirrored_3_2": in_3_2("mirrored"),
    "normal_form_3_2": corrected_form,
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
    (FOLDER / "named_sequences.txt").write_text("".join(named_sequences()))
    for python, version in zip(pythons[1:], VERSIONS[1:], strict=True):
        new = database_of(python, version)
        (FOLDER / "changes" / f"{version}.txt").write_text("".join(changes(old, new)))
        old = new


if __name__ == "__main__":
    if sys.argv[1:] == ["--describe"]:
        describe()
    else:
        main(sys.argv[1:])
