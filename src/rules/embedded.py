"""The Python side of a definition: its blocks, the values that they make, and its notations.

Terms cross to the prover as indices into a table, of which each side keeps a copy.
"""

import json
import keyword
import re
import sys
from collections.abc import Callable, Iterable
from types import FrameType
from typing import Any, NamedTuple, NoReturn

TIGHTEST = 100
SPACE = re.compile(r"\s*")
WORD = re.compile(r"\w\w", re.ASCII)
METAVARIABLE = r"\$[^\W\d]\w*'*"
HOLE = re.compile(r"\{([\w-]*)\}")


class Mistake(Exception):
    """Its arguments are a message, a line and a column."""


class Variable(str):
    """A metavariable of a rule."""


class Form(NamedTuple):
    notation: str
    level: int


class Node:
    """A term that has parts."""

    def __init__(self, form: Form, parts: Iterable[object]) -> None:
        self.notation, self.level = self.form = form
        self.parts = tuple(parts)
        self.index = intern(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and self.index == other.index

    def __hash__(self) -> int:
        return self.index

    def __repr__(self) -> str:
        return show(self)


forms = [Form("({}, {})", TIGHTEST)]
table: list[Any] = []
indices: dict[object, int] = {}
unsent: list[object] = []


def intern(value: Any) -> int:
    """The index of a value, which equal values of one type share."""
    entry: object = None
    key = value
    if isinstance(value, Node):
        if hasattr(value, "index"):
            return value.index
        entry = key = (forms.index(value.form), tuple(map(intern, value.parts)))
    elif isinstance(value, Variable):
        entry = value
    elif type(value) is dict:
        key = frozenset((intern(name), intern(item)) for name, item in value.items())
    elif type(value) in (list, tuple):
        key = tuple(map(intern, value))
    elif type(value) is set:
        key = frozenset(map(intern, value))
    index = indices.setdefault((type(value), key), len(table))
    if index == len(table):
        table.append(copy(value))
        unsent.append(entry)
    return index


def copy(value: Any) -> Any:
    """A value that a block may change without disturbing other derivations."""
    if type(value) is dict:
        return {name: copy(item) for name, item in value.items()}
    return type(value)(map(copy, value)) if type(value) in (list, tuple, set) else value


def show(value: object, least: int = 0) -> str:
    if isinstance(value, Node):
        pieces = HOLE.split(value.notation)
        for place, part in zip(range(1, len(pieces), 2), value.parts, strict=True):
            pieces[place] = show(part, int(pieces[place]) if pieces[place].isdigit() else 0)
        text = "".join(pieces)
        return f"({text})" if value.level < least else text
    if isinstance(value, dict):
        return "{" + ", ".join([f"{show(name)}: {show(item)}" for name, item in value.items()]) + "}"
    return f"${value}" if isinstance(value, Variable) else str(value)


class NoMatch(BaseException):
    """A parser does not apply here."""


class NeedsLeft(NoMatch):
    """A parser starts with a term, as that of an infix operator does."""


class Parsed(NamedTuple):
    value: object
    end: int
    level: int


Parser = Callable[[], object]


class Scanner:
    """Reads one backquoted text. At each place the parser that reads the most wins."""

    current: "Scanner"

    def __init__(self, text: str, parsers: dict[str, Parser], is_pattern: bool) -> None:
        self.text, self.parsers, self.is_pattern = text, parsers, is_pattern
        self.start = self.position = self.furthest = 0
        self.left: Parsed | None = None
        self.expected: list[str] = []
        self.known: dict[tuple[int, int], Parsed | None] = {}

    def skip(self) -> int:
        space = SPACE.match(self.text, self.position)
        self.position = space.end() if space else self.position
        return self.position

    def refuse(self, expected: str) -> NoReturn:
        if self.position > self.furthest:
            self.furthest, self.expected = self.position, []
        if self.position == self.furthest and expected not in self.expected:
            self.expected.append(expected)
        raise NoMatch

    def token(self, pattern: str, expected: str = "a term") -> str:
        found = re.compile(pattern).match(self.text, self.skip())
        if not found or (found[0] and WORD.match(self.text, found.end() - 1)):
            self.refuse(expected)
        self.position = found.end()
        return found[0]

    def form(self, notation: str, level: int = TIGHTEST) -> Node:
        parts = []
        for place, piece in enumerate(HOLE.split(notation)):
            if place % 2 == 0:
                for word in re.findall(r"\w+|[()]|[^\w\s()]+", piece):
                    starts = self.skip() == self.start
                    self.token(re.escape(word), "a term" if starts else f"`{word}`")
            else:
                parts.append(self.term(int(piece or 0) if piece.isdigit() or not piece else piece))
        if Form(notation, level) not in forms:
            forms.append(Form(notation, level))
        return Node(Form(notation, level), parts)

    def term(self, kind: int | str = 0) -> object:
        """A term of at least a level, or one that a named parser reads."""
        start = self.skip()
        if isinstance(kind, str):
            if kind not in self.parsers:
                raise NameError(f"there is no syntax({kind})")
            parsed = self.longest([self.metavariable, self.parsers[kind]], start, None, 0, [])
        elif start == self.start and self.left is None:
            raise NeedsLeft
        elif start == self.start and self.left is not None:
            parsed = self.left if self.left.level >= kind else None
        else:
            parsed = self.climb(start, kind)
        if parsed is None:
            raise NoMatch
        self.position = parsed.end
        return parsed.value

    def climb(self, start: int, least: int) -> Parsed | None:
        if (start, least) not in self.known:
            infix: list[Parser] = []
            parsers = [self.metavariable, *self.parsers.values(), self.group]
            left = self.longest(parsers, start, None, least, infix)
            while left and (longer := self.longest(infix, start, left, least, [])):
                left = longer
            self.known[start, least] = left
        return self.known[start, least]

    def longest(
        self, parsers: list[Parser], start: int, left: Parsed | None, least: int, infix: list[Parser]
    ) -> Parsed | None:
        outer = self.start, self.left
        best = left
        for parser in parsers:
            self.start, self.position, self.left = start, start, left
            try:
                value = parser()
            except NeedsLeft:
                infix.append(parser)
            except NoMatch:
                pass
            else:
                level = value.level if isinstance(value, Node) and parser != self.group else TIGHTEST
                if value is not None and level >= least and self.position > (best.end if best else start):
                    best = Parsed(value, self.position, level)
        self.start, self.left = outer
        return None if best is left else best

    def metavariable(self) -> object:
        return Variable(self.token(METAVARIABLE)[1:]) if self.is_pattern else None

    def group(self) -> object:
        self.token(r"\(")
        value = self.term()
        self.token(r"\)", "`)`")
        return value


class Scope(NamedTuple):
    names: dict[str, Any]
    parsers: dict[str, Parser]


frames: list[FrameType] = []
helpers = {
    "token": lambda pattern: Scanner.current.token(pattern),
    "form": lambda notation, level=TIGHTEST: Scanner.current.form(notation, level),
    "term": lambda kind=0: Scanner.current.term(kind),
    "__keep_frame__": lambda: frames.append(sys._getframe(1)),
}
scopes = [Scope({"__name__": "__main__", **helpers}, {})]
predicates: list[Callable[..., object]] = []
# For the file name of each block: its line in the definition, less that in its compiled text.
offsets: dict[str, int] = {}


def enter() -> None:
    scopes.append(Scope(dict(scopes[-1].names), dict(scopes[-1].parsers)))


def leave() -> None:
    scopes.pop()


def load(head: str, first: str, body: str, last: str, line: int, column: int) -> Any:
    """Runs a block as the suite of `head`, with its columns as they are in the definition."""
    body = " " * (column - 1) + body
    lines = [text for text in body.split("\n") if text.strip()[:1] not in ("", "#")] or [" pass"]
    indent = lines[0].removesuffix(lines[0].lstrip())
    if not indent:
        raise Mistake("the Python in a block must be indented", line, column)
    name = f"<block at {line}:{column}>"
    offsets[name] = line - 3
    source = f"{head}:\n{indent}{first}\n{body}\n{indent}{last}\n"
    exec(compile(source, name, "exec"), scopes[-1].names)
    return scopes[-1].names.pop("__block__", None)


def run(body: str, line: int, column: int) -> None:
    load("if True", "pass", body, "pass", line, column)


def define_syntax(name: str, body: str, line: int, column: int) -> None:
    scopes[-1].parsers[name] = load("def __block__()", "pass", body, "pass", line, column)


def define_predicate(inputs: list[str], body: str, line: int, column: int) -> int:
    for name in inputs:
        if not name.isidentifier() or name in keyword.kwlist:
            raise Mistake(f"`{name}` cannot be the name of a Python variable", line, column)
    head = f"def __block__({', '.join(inputs)})"
    predicates.append(load(head, "__keep_frame__()", body, "return True", line, column))
    return len(predicates) - 1


def apply(predicate: int, inputs: list[int], outputs: list[str]) -> list[int] | None:
    holds = predicates[predicate](*[copy(table[index]) for index in inputs])
    variables = frames.pop().f_locals
    for name in outputs:
        if holds and name not in variables:
            raise NameError(f"the predicate did not assign its output `{name}`")
    return [intern(variables[name]) for name in outputs] if holds else None


def parse(is_pattern: bool, text: str, line: int, column: int) -> int:
    scanner = Scanner.current = Scanner(text, scopes[-1].parsers, is_pattern)
    scanner.start = -1
    try:
        value = scanner.term()
        scanner.token(r"\Z", "the end of the term")
    except NoMatch:
        read = (" " * (column - 1) + text[: scanner.furthest]).split("\n")
        message = "expected " + " or ".join(scanner.expected or ["a term"])
        raise Mistake(message, line + len(read) - 1, len(read[-1]) + 1) from None
    return intern(value)


def empty() -> int:
    return intern({})


def describe(index: int) -> str:
    return show(table[index])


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
    """Takes the prover's new terms and a call, and answers with ours and the result."""
    entries, function, arguments = json.loads(request)
    for entry in entries:
        if isinstance(entry, str):
            intern(Variable(entry))
        else:
            Node(forms[entry[0]], [table[part] for part in entry[1]])
    unsent.clear()
    try:
        result, failure = globals()[function](*arguments), None
    except BaseException as error:
        result, failure = None, locate(error)
    sys.stdout.flush()
    return json.dumps([unsent, result, failure])


sys.setrecursionlimit(20_000)
