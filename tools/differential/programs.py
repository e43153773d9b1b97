"""The program that a seed stands for."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import Protocol

from . import changes, pipelines, preamble, statements


class Writer(Protocol):
    def program(self) -> str: ...


# Each kind of program has a fixed beginning, and a writer for the rest.
KINDS: dict[str, tuple[str, Callable[[Random], Writer]]] = {
    "statements": (preamble.PREAMBLE, statements.Statements),
    "changes": (changes.PREAMBLE, changes.Changes),
    "pipelines": (pipelines.PREAMBLE, pipelines.Pipelines),
}

# Seeds take these in turn.
ROTATION = ["changes", "statements", "changes", "pipelines", "changes", "statements", "pipelines"]


@dataclass(frozen=True)
class Program:
    preamble: str
    body: str

    @property
    def source(self) -> str:
        return self.preamble + self.body


def generate(seed: int, kind: str | None = None) -> Program:
    """The few programs that misplace a `:=` are passed over."""
    beginning, make_writer = KINDS[kind or ROTATION[seed % len(ROTATION)]]
    writer = make_writer(Random(seed))
    while True:
        body = writer.program()
        with suppress(SyntaxError):
            compile(body, "<generated>", "exec")
            return Program(beginning, body)
