"""Says what CPython makes of programs: a JSON list of [mode, text] in, one of verdicts out."""

import ast
import json
import struct
import sys
import warnings


def plain(value: object) -> object:
    """The form of a tree that the test gives lpy's."""
    if isinstance(value, ast.JoinedStr):
        # Some patch releases leave an empty string after the last field of a format spec.
        value.values = [part for part in value.values if getattr(part, "value", None) != ""]
    if isinstance(value, ast.AST):
        span = [getattr(value, name) for name in value._attributes]
        return [type(value).__name__, span, [plain(field) for _, field in ast.iter_fields(value)]]
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, str):
        return value if value.isascii() else {"str": [ord(character) for character in value]}
    if isinstance(value, bytes):
        return {"bytes": list(value)}
    if isinstance(value, (float, complex)):
        bits = struct.unpack("QQ", struct.pack("dd", value.real, value.imag))
        return {type(value).__name__: bits}
    if isinstance(value, int) and not isinstance(value, bool):
        return {"int": f"{value:x}"}
    return {"ellipsis": None} if value is ... else value


def verdict(mode: str, text: str) -> object:
    """The program's tree and warnings, or its error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            compile(text, "<test>", mode)
        except SyntaxError as error:
            place = [error.lineno, error.offset, error.end_lineno, error.end_offset]
            return {"error": [type(error).__name__, error.msg, *(part or 0 for part in place)]}
        issued = sorted({(it.lineno, it.category.__name__, str(it.message)) for it in caught})
        return {"warnings": issued, "tree": plain(ast.parse(text, "<test>", mode))}


if __name__ == "__main__":
    json.dump([verdict(mode, text) for mode, text in json.load(sys.stdin)], sys.stdout)
