"""Random statements, and whole programs."""

from dataclasses import replace

from .expressions import ATTRIBUTES, EXCEPTIONS, KINDS, OPERATORS, Expressions
from .scope import VARIABLES, Scope

Lines = list[str]

BINARY_METHODS = "add radd iadd sub rsub mul rmul floordiv and ror lt gt le eq getitem contains".split()
UNARY_METHODS = "neg abs bool len index int float".split()
PARAMETERS = ["a, b"] * 3 + ["a, b=2", "a=0, b=a", "a, /, b=1", "a, *, b=3", "a, *b", "a, b=1, **c"]
PATTERNS = ["0 | 1", "int(x)", "str() | None", "[x, y]", "[x, *y]", "{'a': x}", "Base(p=y)", "float() as x"]


def indented(lines: Lines) -> Lines:
    return ["    " + line for line in lines]


def guarded(lines: Lines) -> Lines:
    """Lets the program go on after an error, of which there are many."""
    return ["try:", *indented(lines), "except Exception as error: caught(error)"]


class Statements(Expressions):
    """Writes statements. Each may add the names that it defines to its scope."""

    names = 0

    def fresh(self, prefix: str) -> str:
        self.names += 1
        return f"{prefix}{self.names}"

    def block(self, scope: Scope, depth: int, most: int = 3) -> Lines:
        lines: Lines = []
        for _ in range(self.random.randint(1, most)):
            statement = self.statement(scope, depth)
            lines += guarded(statement) if self.chance(0.6) else statement
        if self.chance(0.2):
            lines.append(self.pick("", f"if {self.expression(scope, 1)}: ") + self.way_out(scope))
        return indented(lines)

    def statement(self, scope: Scope, depth: int) -> Lines:
        if depth <= 0 or self.chance(0.4):
            return self.simple(scope)
        forms = [self.branch, self.loop, self.loop, self.attempt, self.attempt, self.managed, self.match]
        forms += [self.nested_function, self.generator, self.hierarchy, self.mutation]
        return self.random.choice(forms)(scope, depth - 1)

    def simple(self, scope: Scope) -> Lines:
        # The two differ because CPython 3.11.2 stores `a, a = 1, 2` in the wrong order.
        (name, other), value = self.random.sample(VARIABLES, 2), self.expression(scope)
        place = self.pick(f"{name}.{self.pick(*ATTRIBUTES)}", f"{name}[{self.pick('0', '-1', '1')}]")
        operator = self.pick(*OPERATORS)
        choices = [f"note({value})"] * 8 + [f"{name} = fit({value})"] * 5
        choices += [f"{name} {operator}= {value}; {name} = fit({name})"] * 2
        choices += [f"{place} = fit({value})", f"{place} {operator}= {self.constant()}"]
        choices += [f"{name}, {other} = {other}, fit({value})", f"{name}, *{other} = fit({value})"]
        choices.append(self.pick(f"del {name}", f"del {place}", f"assert {value}, {other}"))
        if scope.in_generator:
            choices += [f"{name} = fit((yield {value}))"] * 8
        return [self.pick(*choices)]

    def way_out(self, scope: Scope) -> str:
        error = f"{self.pick(*EXCEPTIONS)}({self.variable()})"
        choices = [f"raise {error}", self.pick("raise", f"raise {error} from {self.pick('None', error)}")]
        if scope.in_function:
            choices += [f"return {self.expression(scope, 1)}"] * 2
        if scope.in_loop:
            choices += ["break", "continue"] * 2
        return self.pick(*choices)

    def clause(self, head: str, scope: Scope, depth: int, probability: float = 1) -> Lines:
        return [head, *self.block(scope, depth, 2)] if self.chance(probability) else []

    def branch(self, scope: Scope, depth: int) -> Lines:
        lines = self.clause(f"if {self.expression(scope)}:", scope, depth)
        return lines + self.clause("else:", scope, depth, 0.5)

    def loop(self, scope: Scope, depth: int) -> Lines:
        head = f"for {self.variable()} in {self.iterable(scope)}:"
        if self.chance(0.25):
            head = f"while budget % 4 or {self.expression(scope, 1)}:"
        lines = [head, "    if spent(): break", *self.block(replace(scope, in_loop=True), depth)]
        return lines + self.clause("else:", scope, depth, 0.3)

    def attempt(self, scope: Scope, depth: int) -> Lines:
        lines = self.clause("try:", scope, depth)
        if self.chance(0.4):
            lines.append(f"    if {self.variable()}: {self.way_out(scope)}")
        if self.chance(0.3):
            return lines + self.clause("finally:", scope, depth)
        lines += self.clause(f"except {self.pick(*EXCEPTIONS)}:", scope, depth, 0.4)
        name = self.pick("error", "error", self.variable())
        lines += [f"except {self.pick('Exception', 'BaseException')} as {name}:", f"    caught({name})"]
        lines += self.block(scope, depth, 1) + self.clause("else:", scope, depth, 0.3)
        return lines + self.clause("finally:", scope, depth, 0.4)

    def managed(self, scope: Scope, depth: int) -> Lines:
        items = [
            f"Manager({self.pick('0', '1', '1', '2')}){self.pick('', f' as {self.variable()}')}"
            for _ in range(self.random.randint(1, 2))
        ]
        return self.clause(f"with {', '.join(items)}:", scope, depth)

    def match(self, scope: Scope, depth: int) -> Lines:
        cases: Lines = []
        for pattern in self.random.sample(PATTERNS, 2):
            cases += self.clause(f"case {pattern}{self.pick('', f' if {self.variable()}')}:", scope, depth)
        return [f"match {self.variable()}:", *indented(cases + self.clause("case _:", scope, 0, 0.5))]

    def declarations(self, scope: Scope, candidates: Lines) -> tuple[Lines, set[str]]:
        """What a new scope says of some variables, and those that it makes global."""
        lines, made_global = [], set()
        for name in candidates:
            if self.chance(0.15):
                lines.append(f"global {name}")
                made_global.add(name)
            elif name in scope.enclosing and self.chance(0.5):
                lines.append(f"nonlocal {name}")
            elif self.chance(0.9):
                lines.append(f"{name} = {self.pick('a', 'b', self.constant())}")
        return lines, made_global

    def function(self, head: str, scope: Scope, depth: int, *, yields: bool = False, most: int = 3) -> Lines:
        lines, made_global = self.declarations(scope, ["x", "y"] if "**c" in head else ["c", "x", "y"])
        bound = {name for name in VARIABLES if f"{name} = " in "\n".join(lines)} | {"a", "b"}
        inner = Scope(
            enclosing=(scope.enclosing | bound) - made_global,
            functions=scope.functions.copy(),
            generators=scope.generators.copy(),
            classes=scope.classes.copy(),
            in_function=True,
            in_generator=yields,
        )
        lines += ["if spent(): return 0", *(["x = yield a"] if yields else [])]
        body = self.block(inner, depth, most)
        return [head, *indented(lines), *body, f"    return fit({self.expression(inner, 1)})"]

    def nested_function(self, scope: Scope, depth: int) -> Lines:
        name = self.fresh("f")
        lines = self.function(f"def {name}({self.pick(*PARAMETERS)}):", scope, depth)
        lines += guarded([f"note({name}({self.arguments(scope, 0)}))"])
        scope.functions.append(name)
        return lines

    def generator(self, scope: Scope, depth: int) -> Lines:
        name, running = self.fresh("g"), self.fresh("running")
        lines = self.function(f"def {name}(a, b):", scope, max(depth, 1), yields=True)
        scope.generators.append(name)
        lines += [f"{running} = keep({name}(a, b))", f"next({running}, 0)"]
        for _ in range(self.random.randint(2, 5)):
            ending = self.pick(f"throw({self.pick(*EXCEPTIONS)}(1))", "close()")
            action = self.pick(
                f"{running}.__next__()",
                f"{running}.send({self.variable()})",
                f"{running}.send({self.constant()})",
                f"disturb({running}).{ending}",
            )
            lines += guarded([f"note({action})"])
        return lines

    def member(self, scope: Scope, depth: int) -> Lines:
        attribute, binary = self.pick(*ATTRIBUTES), self.pick(*BINARY_METHODS)
        result = self.pick("NotImplemented", "b", f"'{binary}'", "a.p")
        choices = [
            [f"{attribute} = {self.pick('Lazy()', 'Stored()', self.constant(), self.variable())}"],
            [f"def __{binary}__(a, b): return {result}"],
            [f"def __{self.pick(*UNARY_METHODS)}__(a): return {self.pick('0', '2', 'True', '-1', '0.5')}"],
            [f"def m(self, a=0, b=1): return ({self.variable()}, super().m(b, a), __class__)"],
            [f"@{self.pick('staticmethod', 'classmethod')}", "def m(a, b=1, c=2): return (a, b, c)"],
            ["@property", f"def {attribute}(a): return {self.pick('x', 'a.missing', '4')}"],
            ["def __getattr__(a, b): return b"],
            ["def __setattr__(a, b, c): super().__setattr__(b, note(c))"],
            self.function(f"def {self.pick('m', f'__{binary}__')}(a, b):", scope, depth - 1, most=2),
        ]
        return self.random.choice(choices + choices[:2])

    def hierarchy(self, scope: Scope, depth: int) -> Lines:
        name = self.fresh("C")
        bases = self.random.sample(scope.classes, min(len(scope.classes), self.random.randint(1, 2)))
        bases.sort(key=scope.classes.index, reverse=True)
        inner = replace(scope, in_function=False, in_generator=False, in_loop=False)
        body = self.declarations(scope, ["x"])[0] + guarded(self.simple(inner))
        for _ in range(self.random.randint(1, 4)):
            body += self.member(inner, depth)
        scope.classes.append(name)
        return [f"class {name}({', '.join(bases)}):", *indented(body), f"{self.variable()} = {name}()"]

    def mutation(self, scope: Scope, depth: int) -> Lines:
        """Changes what specialised code may have relied on."""
        owner, attribute = self.pick(*scope.classes), self.pick(*ATTRIBUTES)
        binary = self.pick(*BINARY_METHODS)
        change = self.pick(
            f"{owner}.{attribute} = {self.pick('Lazy()', 'Stored()', self.constant())}",
            f"del {owner}.{self.pick(attribute, f'__{binary}__')}",
            f"{owner}.__{binary}__ = lambda a, b: {self.pick('b', 'NotImplemented', '1')}",
            f"{owner}.m = lambda a, b=5, c=6: (b, c)",
            f"{self.variable()}.__class__ = {owner}",
            f"vars({self.variable()})['{attribute}'] = {self.constant()}",
            f"{self.pick('scalar', *scope.functions)}.__defaults__ = ({self.pick('1', '0.5')},)",
            f"globals()['{self.pick('abs', 'round', 'hex', 'x')}'] = {self.pick('str', 'bool')}",
        )
        return [f"if {self.expression(scope, 1)}: {change}"]

    def rounds(self, scope: Scope) -> str:
        """Arguments whose kinds stay for long enough to be specialised on, and then change."""
        instances = [f"{name}({number})" for name in scope.classes for number in (0, 1)]
        rounds = []
        for _ in range(5):
            left = self.random.choice([*KINDS, instances, instances])
            right = left if self.chance(0.6) else self.random.choice(KINDS)
            for _ in range(self.random.randint(1, 3)):
                rounds.append(f"({self.pick(*left)}, {self.pick(*right)})")
        return f"[{', '.join(rounds)}]"

    def program(self) -> str:
        scope = Scope()
        lines: Lines = []
        for form in [self.hierarchy, self.hierarchy, self.nested_function, self.generator]:
            lines += ["budget = 40", "try:", *indented(form(scope, 1)), "except BaseException: pass"]
        for _ in range(3):
            name = self.fresh("case")
            lines += self.function(f"def {name}(a, b):", scope, 3, most=5)
            lines += guarded([f"drive({name}, {self.rounds(scope)})"])
        return "\n".join(lines) + "\nprint(*log)\n"
