"""Random expressions. None has a value that depends on an address, or that is huge."""

from dataclasses import replace
from random import Random

from .scope import VARIABLES, Scope

SMALL = ["0", "1", "2", "3", "(-1)", "(-2)", "5", "7"]
BOUNDARIES = [
    f"({sign * 2**power + offset})"
    for power in (31, 32, 53, 62, 63, 64)
    for sign in (1, -1)
    for offset in (-1, 0, 1)
]
FLOATS = ["0.0", "(-0.0)", "0.5", "(-2.5)", "1e16", "1e308", "5e-324", "2.0**63", "1e999", "float('nan')"]
TEXTS = ["''", "'a'", "'abc'", "'12'", "'é€'", "'a b'", "b'ab'", "Str('s')"]
CONTAINERS = ["()", "(1, 2)", "[]", "[3, 1, 2]", "{'a': 1}", "{1: 2, 2: 3}", "range(3)", "('a', 0.5)"]
OTHERS = ["None", "True", "False", "Int(4)", "1j"]
KINDS = [SMALL, SMALL, SMALL, BOUNDARIES, BOUNDARIES, FLOATS, TEXTS, CONTAINERS, OTHERS]

OPERATORS = ["+", "+", "+", "-", "-", "//", "/", "&", "|", "^"]
COMPARISONS = ["<", "<=", "==", "!=", ">", ">=", "==", "<"]
ATTRIBUTES = ["p", "p", "q", "r"]
EXCEPTIONS = ["ValueError", "KeyError", "TypeError", "StopIteration", "GeneratorExit", "ArithmeticError"]
UNARY = "abs bool int float str repr len round hex type list tuple sum sorted min callable".split()
BINARY = ["divmod", "min", "max"]
METHODS = "bit_length() upper() split() count(1) get(1) pop() copy() append(1) index(2) real".split()


class Expressions:
    """Writes expressions, with all of its choices drawn from one source."""

    def __init__(self, random: Random) -> None:
        self.random = random

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def variable(self) -> str:
        return self.pick(*VARIABLES)

    def constant(self) -> str:
        return self.pick(*self.random.choice(KINDS))

    def instance(self, scope: Scope) -> str:
        return f"{self.pick(*scope.classes)}({self.pick(*SMALL)})"

    def expression(self, scope: Scope, depth: int = 2) -> str:
        if depth <= 0 or self.chance(0.2):
            if self.chance(0.75):
                return self.variable()
            return self.instance(scope) if self.chance(0.15) else self.constant()
        forms = [self.arithmetic] * 4 + [self.logic, self.logic, self.call, self.call, self.builtin]
        forms += [self.access, self.display, self.comprehension, self.formatting]
        if scope.in_generator:
            forms.append(self.suspension)
        return self.random.choice(forms)(scope, depth - 1)

    def operands(self, scope: Scope, depth: int) -> tuple[str, str, str]:
        return self.expression(scope, depth), self.expression(scope, depth), self.expression(scope, 0)

    def arithmetic(self, scope: Scope, depth: int) -> str:
        left, right, _ = self.operands(scope, depth)
        if self.chance(0.55):
            return f"({left} {self.pick(*OPERATORS)} {right})"
        return self.pick(
            f"(scalar({left}) * scalar({right}))",
            f"(scalar({left}) % {right})",
            f"(scalar({left}) * {self.pick(*SMALL)})",
            f"({left} ** {self.pick('0', '2', '3', '-1')})",
            f"({left} {self.pick('<<', '>>')} {self.pick('0', '1', '31', '62', '63', '64', '-1')})",
            f"({self.pick('-', '+', '~')}{left})",
        )

    def logic(self, scope: Scope, depth: int) -> str:
        left, right, third = self.operands(scope, depth)
        return self.pick(
            f"({left} {self.pick(*COMPARISONS)} {right})",
            f"({left} {self.pick(*COMPARISONS)} {right} {self.pick(*COMPARISONS)} {third})",
            f"({left} {self.pick('and', 'or')} {right})",
            f"({left} if {right} else {third})",
            f"({self.pick(*SMALL)} {self.pick('in', 'not in')} {self.pick(third, f'[{left}, {right}]')})",
            f"({self.variable()} is None)",
            f"(not {left})",
        )

    def arguments(self, scope: Scope, depth: int) -> str:
        left, right, third = self.operands(scope, depth)
        usual = [f"{left}, {right}"] * 4 + [left, f"{left}, b={right}", f"b={left}, a={right}"]
        rare = ["", f"{left}, {right}, {third}", f"*({left}, {right})", f"{left}, **{{'b': {right}}}"]
        return self.pick(*usual, *rare, f"{left}, c={right}")

    def call(self, scope: Scope, depth: int) -> str:
        callees = [f"{self.instance(scope)}.m", f"{self.variable()}.m", *scope.functions * 3]
        body = self.expression(replace(scope, in_generator=False), depth)
        callees.append(f"(lambda a, b={self.variable()}: {body})")
        return f"{self.pick(*callees)}({self.arguments(scope, depth)})"

    def builtin(self, scope: Scope, depth: int) -> str:
        left, right, _ = self.operands(scope, depth)
        return self.pick(
            f"{self.pick(*UNARY)}({left})",
            f"{self.pick(*UNARY)}({left})",
            f"{self.pick(*BINARY)}({left}, {right})",
            f"isinstance({left}, {self.pick('int', '(str, float)', *scope.classes)})",
            f"getattr({left}, '{self.pick(*ATTRIBUTES)}', {right})",
            f"note({left})",
        )

    def access(self, scope: Scope, depth: int) -> str:
        left, right, _ = self.operands(scope, depth)
        owner = self.pick(self.variable(), self.instance(scope), f"({left})")
        return self.pick(
            f"{owner}.{self.pick(*ATTRIBUTES)}",
            f"{owner}.{self.pick(*ATTRIBUTES)}",
            f"{self.variable()}.{self.pick(*METHODS)}",
            f"{self.variable()}[{self.pick(right, *SMALL[:5])}]",
            f"{self.variable()}[{self.pick('', right)}:{self.pick('', *SMALL)}:{self.pick('', *SMALL)}]",
        )

    def display(self, scope: Scope, depth: int) -> str:
        left, right, third = self.operands(scope, depth)
        return self.pick(
            f"({left}, {right})", f"[{left}, {right}]", f"[{left}, *{third}]", f"{{'a': {left}, 1: {right}}}"
        )

    def iterable(self, scope: Scope) -> str:
        left, right, third = self.operands(scope, 0)
        choices = ["range(3)", f"({left}, {right}, {third})", f"[{left}, {right}]", f"tuple({left})"]
        choices += [f"enumerate(({left}, {right}))", f"zip('ab', [{left}, {right}])"]
        return self.pick(*choices, *(f"keep({name}({left}, {right}))" for name in scope.generators))

    def comprehension(self, scope: Scope, depth: int) -> str:
        inner = replace(scope, in_generator=False)
        item, test, _ = self.operands(inner, depth)
        target = self.pick("a", "b", "c")
        clauses = f"for {target} in {self.iterable(scope)}" + self.pick("", f" if {test}", " for c in (a, b)")
        choices = [f"[{item} {clauses}]", f"{{str({target}): {item} {clauses}}}"]
        choices.append(f"{self.pick('list', 'sum', 'any', 'next')}(keep({item} {clauses}))")
        choices.append(f"[f() for f in [lambda: {item} {clauses}]]")
        if scope.in_function:
            choices.append(f"[(y := fit({item})) {clauses}]")
        return self.pick(*choices)

    def formatting(self, scope: Scope, depth: int) -> str:
        value, name = self.expression(scope, depth), self.variable()
        spec = self.pick("", "", "<", "*^", "0=", ">") + self.pick("", "", "+", " ", "#", "z")
        spec += self.pick("", "7", "012") + self.pick("", "", ",", "_") + self.pick("", "", ".0", ".3")
        spec += self.pick("", "", *"dxbefg%s")
        percent = self.pick("", "-", "+", "0", "#") + self.pick("", "6", ".2", "8.3") + self.pick(*"dsrxefga")
        return self.pick(
            f"format({value}, '{spec}')",
            f"f'{{{name}:{spec}}}'",
            f"f'{{{name}}} {{{self.variable()}!r:>5}} {{{name}=}}'",
            f"('%{percent}' % ({value},))",
            f"'{{0:{spec}}}{{k!s}}'.format({value}, k={name})",
        )

    def suspension(self, scope: Scope, depth: int) -> str:
        return self.pick(f"(yield {self.expression(scope, depth)})", f"(yield from {self.iterable(scope)})")
