"""What the generator knows of the place that it is writing in."""

from dataclasses import dataclass, field

VARIABLES = ("a", "b", "c", "x", "y")


@dataclass
class Scope:
    """The names and the statements that are allowed at one place."""

    # The variables that `nonlocal` may name in a function defined here.
    enclosing: frozenset[str] = frozenset()
    functions: list[str] = field(default_factory=list)
    generators: list[str] = field(default_factory=list)
    classes: list[str] = field(default_factory=lambda: ["Base"])
    in_function: bool = False
    in_generator: bool = False
    in_loop: bool = False
