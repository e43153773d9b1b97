"""Prints what CPython's compiler makes of every nth file of its library, as JSON lines."""

import _symtable
import dis
import inspect
import json
import symtable
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CodeType
from typing import Any

BINDINGS = {1: "local", 2: "global_explicit", 3: "global_implicit", 4: "free", 5: "cell"}
# lpy uses the words of 3.13 for every version.
KINDS = {"type parameter": "type parameters", "TypeVar bound": "type variable"}
TRAITS = {
    "generator": inspect.CO_GENERATOR,
    "coroutine": inspect.CO_COROUTINE,
    "async-generator": inspect.CO_ASYNC_GENERATOR,
    "nested": inspect.CO_NESTED,
}
# The instructions that most often stand in a traceback.
OPERATIONS = {
    dis.opmap[name]
    for name in (
        "CALL CALL_FUNCTION_EX BINARY_OP BINARY_SUBSCR STORE_SUBSCR DELETE_SUBSCR LOAD_ATTR "
        "LOAD_METHOD STORE_ATTR DELETE_ATTR COMPARE_OP CONTAINS_OP RAISE_VARARGS IMPORT_NAME "
        "UNPACK_EX BEFORE_WITH FOR_ITER CALL_KW BINARY_SLICE STORE_SLICE"
    ).split()
    if name in dis.opmap
}


def scopes(table: Any) -> dict[str, Any]:
    """The tree that `lpy scopes --format json` should print."""
    flags = table._table.symbols
    return {
        "name": table.get_name(),
        "kind": KINDS.get(table.get_type(), table.get_type()),
        "line": table.get_lineno(),
        "symbols": {name: BINDINGS[bits >> _symtable.SCOPE_OFF] for name, bits in flags.items()},
        "children": [scopes(child) for child in table.get_children()],
    }


def codes(code: CodeType) -> Iterator[CodeType]:
    """The code and all the code inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes(constant)


def describe(code: CodeType) -> list[str]:
    """The code's name, line, free variables and traits, with its variables in order and sorted."""
    own = dict.fromkeys(code.co_varnames + code.co_cellvars)
    variables = [name for name in own if not name.startswith((".", "__conditional_annotations__"))]
    traits = " ".join(name for name, flag in TRAITS.items() if code.co_flags & flag)
    free = " ".join(sorted(code.co_freevars))
    start = f"{code.co_qualname}|{code.co_firstlineno}|{free}|{traits}"
    return [f"{start}|{' '.join(names)}" for names in (variables, sorted(variables))]


def positions(code: CodeType) -> Iterator[Any]:
    """The lines and columns of the operations."""
    opcodes = code.co_code[::2]
    if dis.opmap["GET_LEN"] in opcodes:
        return  # CPython puts the steps of a pattern at whichever sub-pattern came before.
    for opcode, position in zip(opcodes, code.co_positions(), strict=False):
        if opcode in OPERATIONS and position[2] is not None:
            yield position


def main() -> None:
    """Reads n, and prints a line for each file that compiles."""
    paths = sorted(Path(sysconfig.get_path("stdlib")).rglob("*.py"))
    paths = [path for path in paths if "site-packages" not in path.parts and path.is_file()]
    for path in paths[:: json.load(sys.stdin)]:
        source: Any = path.read_bytes()
        try:
            every_code = list(codes(compile(source, path, "exec")))
        except (SyntaxError, ValueError):
            continue
        facts = {
            "path": str(path),
            "scopes": scopes(symtable.symtable(source, str(path), "exec")),
            "functions": [describe(code) for code in every_code],
            "positions": list({at for code in every_code for at in positions(code)}),
        }
        print(json.dumps(facts))


main()
