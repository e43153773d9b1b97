"""The Python side of a definition: its blocks, and the values that they are given and make.

A value crosses to the prover as an index into `table`. Each side tells the other of the entries
that it adds, and the prover adds only those that a block is about to see.
"""

import json
import keyword
import re
import sys
from collections.abc import Callable, Iterable
from types import FrameType

WORD = re.compile(r"\w\w", re.ASCII)


class Mistake(Exception):
    """Its arguments are a message, a line and a column."""


class Variable(str):
    """A metavariable of a rule, or a context's hole."""


class Sequence(tuple[object, ...]):
    """What a hole such as `$e...` holds."""


class Form:
    def __init__(self, notation: str, level: int, pieces: list[str], holes: list[list]) -> None:
        self.notation, self.level, self.pieces, self.holes = notation, level, pieces, holes


class Node:
    """A term that has parts. It cannot be changed, and equal ones are one object."""

    __slots__ = ("_form", "_parts")

    def __init__(self, form: int, parts: Iterable[int]) -> None:
        object.__setattr__(self, "_form", form)
        object.__setattr__(self, "_parts", tuple(parts))

    @property
    def notation(self) -> str:
        return forms[self._form].notation

    @property
    def level(self) -> int:
        return forms[self._form].level

    @property
    def parts(self) -> tuple[object, ...]:
        return tuple([copy(table[part]) for part in self._parts])

    def __setattr__(self, name: str, value: object = None) -> None:
        raise AttributeError("a node cannot be changed; node(notation, *parts) builds another")

    __delattr__ = __setattr__

    def __copy__(self, memo: object = None) -> "Node":
        return self

    __deepcopy__ = __copy__

    def __repr__(self) -> str:
        return show(self)


forms: list[Form] = []
table: list = []
indices: dict[object, int] = {}
unsent: list[list[object]] = []


def describe_value(value: object) -> tuple[object, list[object]]:
    """What equal values of one type share, and the entry that tells the prover of them."""
    kind = type(value)
    if kind is Node:
        return (value._form, value._parts), ["node", value._form, value._parts]
    if kind is int:
        return value, ["integer", f"{value:x}"]
    if kind is str and (value.isascii() or not re.search("[\ud800-\udfff]", value)):
        return value, ["text", value]
    if kind is dict:
        pairs = [(intern(name), intern(item)) for name, item in value.items()]
        return frozenset(pairs), ["map", pairs]
    if kind in (Sequence, list, tuple):
        items = tuple(map(intern, value))
        return items, ["sequence", items] if kind is Sequence else ["atom"]
    return frozenset(map(intern, value)) if kind is set else value, ["atom"]


def intern(value: object) -> int:
    key, entry = describe_value(value)
    index = indices.setdefault((type(value), key), len(table))
    if index == len(table):
        table.append(copy(value))
        unsent.append(entry)
    return index


def receive(kind: str, data: object, parts: list) -> None:
    """Adds an entry of the prover's."""
    if kind == "node":
        value, key = Node(data, parts), (data, tuple(parts))
    elif kind == "sequence":
        value, key = Sequence([table[part] for part in parts]), tuple(parts)
    elif kind == "map":
        pairs = list(zip(data, parts, strict=True))
        value, key = {table[name]: table[item] for name, item in pairs}, frozenset(pairs)
    elif kind == "integer":
        value = key = int(data, 16)
    else:
        value = key = Variable(data) if kind == "variable" else data
    indices[type(value), key] = len(table)
    table.append(value)


def copy(value: object) -> object:
    """A value that a block may change without disturbing other derivations."""
    if type(value) is dict:
        return {name: copy(item) for name, item in value.items()}
    return type(value)(map(copy, value)) if type(value) in (Sequence, list, tuple, set) else value


def show(value: object, least: int = 0, separator: str | None = None) -> str:
    if isinstance(value, Node):
        form = forms[value._form]
        shown = [show(table[part], *hole) for part, hole in zip(value._parts, form.holes, strict=True)]
        text = "".join([piece + part for piece, part in zip(form.pieces, [*shown, ""], strict=True)])
        return f"({text})" if form.level < least else text
    if isinstance(value, Sequence) and separator is not None:
        return f"{separator} ".join([show(item, least) for item in value])
    if isinstance(value, dict):
        return "{" + ", ".join([f"{show(name)}: {show(item)}" for name, item in value.items()]) + "}"
    return str(value)


def node(notation: str, *parts: object) -> Node:
    known = [index for index, form in enumerate(forms) if form.notation == notation]
    if not known:
        others = ", ".join([repr(form.notation) for form in forms[1:]]) or "none"
        raise ValueError(f"no syntax has the notation {notation!r}; there are {others}")
    holes = forms[known[-1]].holes
    if len(parts) != len(holes):
        raise TypeError(f"{notation!r} has {len(holes)} holes, but node() was given {len(parts)} parts")
    filled = [part if hole[1] is None else Sequence(part) for part, hole in zip(parts, holes, strict=True)]
    return table[intern(Node(known[-1], map(intern, filled)))]


class NoMatch(BaseException):
    """A syntax block does not apply here."""


class Reading:
    """One run of a syntax block. The prover reads what `form` and `term` ask for."""

    text = ""
    current: "Reading | None" = None

    def __init__(self, start: int, answers: list[list[int] | None]) -> None:
        self.position, self.answers = start, answers[::-1]
        self.has_looked = False
        self.refused: int | None = None
        self.question: list[object] | None = None

    @staticmethod
    def needed_by(helper: str) -> "Reading":
        if Reading.current is None:
            raise TypeError(f"{helper}() reads text, so it is for `syntax` blocks; node() builds a node")
        return Reading.current

    def token(self, pattern: str) -> str:
        if self.question:
            raise NoMatch
        self.has_looked = True
        start = self.position
        while self.text[start : start + 1].isspace():
            start += 1
        found = re.compile(pattern).match(self.text, start)
        if not found or (found[0] and WORD.match(self.text, found.end() - 1)):
            self.refused = max(start, self.refused or 0)
            raise NoMatch
        self.position = found.end()
        return found[0]

    def ask(self, name: str, kind: str | None, level: int) -> object:
        if not isinstance(level, int) or not isinstance(kind, str if name == "form" else str | None):
            raise TypeError(f"{name}() takes a string and a whole number")
        if not self.answers:
            self.question = self.question or [name, kind, level, self.position]
            raise NoMatch
        answer = self.answers.pop()
        if answer is None:
            raise NoMatch
        self.position, self.has_looked = answer[1], True
        return copy(table[answer[0]])


def token(pattern: str) -> str:
    return Reading.needed_by("token").token(pattern)


def form(notation: str, level: int = 100) -> object:
    return Reading.needed_by("form").ask("form", notation, level)


def term(kind: int | str = 0) -> object:
    name, level = (kind, 0) if isinstance(kind, str) else (None, kind)
    return Reading.needed_by("term").ask("term", name, level)


frames: list[FrameType] = []
helpers = {
    "token": token,
    "form": form,
    "term": term,
    "node": node,
    "__keep_frame__": lambda: frames.append(sys._getframe(1)),
}
scopes: list[dict[str, object]] = [{"__name__": "__main__", **helpers}]
blocks: list[Callable[..., object]] = []
# For the file name of each block: its line in the definition, less that in its compiled text.
offsets: dict[str, int] = {}


def enter() -> None:
    scopes.append(dict(scopes[-1]))


def leave() -> None:
    scopes.pop()


def load(head: str, first: str, body: str, last: str, line: int, column: int) -> Callable[..., object] | None:
    """Runs a block as the suite of `head`, with its columns as they are in the definition."""
    body = " " * (column - 1) + body
    lines = [text for text in body.split("\n") if text.strip()[:1] not in ("", "#")] or [" pass"]
    indent = lines[0].removesuffix(lines[0].lstrip())
    if not indent:
        raise Mistake("the Python in a block must be indented", line, column)
    name = f"<block at {line}:{column}>"
    offsets[name] = line - 3
    source = f"{head}:\n{indent}{first}\n{body}\n{indent}{last}\n"
    exec(compile(source, name, "exec"), scopes[-1])
    return scopes[-1].pop("__block__", None)


def run(body: str, line: int, column: int) -> None:
    load("if True", "pass", body, "pass", line, column)


def define_syntax(body: str, line: int, column: int) -> int:
    blocks.append(load("def __block__()", "pass", body, "pass", line, column))
    return len(blocks) - 1


def define_predicate(inputs: list[str], body: str, line: int, column: int) -> int:
    names = [name.removesuffix("...") for name in inputs]
    for name in names:
        if not name.isidentifier() or name in keyword.kwlist:
            raise Mistake(f"`{name}` cannot be the name of a Python variable", line, column)
    head = f"def __block__({', '.join(names)})"
    blocks.append(load(head, "__keep_frame__()", body, "return True", line, column))
    return len(blocks) - 1


def apply(block: int, inputs: list[int], outputs: list[str]) -> list[int] | None:
    holds = blocks[block](*[copy(table[index]) for index in inputs])
    variables = frames.pop().f_locals
    results = []
    for output in outputs if holds else []:
        name = output.removesuffix("...")
        if name not in variables:
            raise NameError(f"the predicate did not assign its output `{name}`")
        results.append(intern(variables[name] if name == output else Sequence(variables[name])))
    return results if holds else None


def read(block: int, text: str | None, start: int, answers: list[list[int] | None]) -> list[object]:
    """How far a syntax block gets, where a token was refused, and whether the text played a part."""
    if text is not None:
        Reading.text = text
    reading = Reading.current = Reading(start, answers)
    value = None
    try:
        value = blocks[block]()
    except BaseException as error:
        # A block that has caught the stop at a question has gone on without its answer.
        if not isinstance(error, NoMatch) and not reading.question:
            raise
    finally:
        Reading.current = None
    if reading.question or value is None:
        progress = reading.question or ["declined", None, 0, start]
    else:
        progress = ["read", None, intern(value), reading.position]
    return [progress, reading.refused, reading.has_looked]


def describe(index: int) -> str:
    return show(table[index]).encode(errors="backslashreplace").decode()


def locate(error: BaseException) -> tuple[object, ...]:
    """An exception's message, then its line and column, which are 0 if no block raised it."""
    if isinstance(error, Mistake):
        return error.args
    kind = type(error).__name__
    if isinstance(error, SyntaxError) and error.filename in offsets:
        return f"{kind}: {error.msg}", offsets[error.filename] + (error.lineno or 3), error.offset or 1
    place = (0, 0)
    trace = error.__traceback__
    while trace:
        code = trace.tb_frame.f_code
        if code.co_filename in offsets:
            column = list(code.co_positions())[trace.tb_lasti // 2][2] or 0
            place = (offsets[code.co_filename] + trace.tb_lineno, column + 1)
        trace = trace.tb_next
    return f"{kind}: {error}", *place


def serve(request: str) -> str:
    """Takes the prover's new forms and entries and a call, and answers with ours and the result."""
    new_forms, entries, function, arguments = json.loads(request)
    unsent.clear()
    try:
        forms.extend([Form(*fields) for fields in new_forms])
        for entry in entries:
            receive(*entry)
        result, failure = globals()[function](*arguments), None
    except BaseException as error:
        result, failure = None, locate(error)
    sys.stdout.flush()
    return json.dumps([unsent, result, failure])


sys.setrecursionlimit(20_000)
