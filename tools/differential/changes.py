"""Programs that make some code hot, change something that it read, and run it again.

A *probe* is an expression about a few objects. Each program keeps to a few topics, so that its
changes are likely to matter to its probes. A change comes between two runs of the probes, or in
the middle of one, from a call of `fire`.

In the templates, `$x` is an object and `$T` a class that it may have or inherit from. They are an
instance and a class, or a class and a metaclass. `$tag` is a string that is used nowhere else.
"""

from dataclasses import dataclass
from random import Random
from string import Template

from .templates import choices

PREAMBLE = """\
import builtins, sys
from _functools import partial
from _operator import attrgetter, itemgetter, methodcaller
pending = []
def fire(value=1):
    while pending: attempt(pending.pop())
    return value
def attempt(change):
    try: change()
    except (AttributeError, KeyError, NameError, TypeError) as error: print(type(error).__name__)
def run(probes, count, change=None):
    for probe in probes:
        shown = []
        for turn in range(count):
            if change and turn == count - 3: pending.append(change)
            try: text = repr(probe())
            except Exception as error: text = repr(error)
            if ' at 0x' in text: text = text[:text.index(' at 0x')]
            if shown[-1:] != [text]: shown.append(text)
            if pending: pending.pop()
        print(*shown)
class M(type): pass
class N(type): pass
class O(M): pass
class Root(metaclass=M): pass
class Other(metaclass=M): pass
class A(Root):
    def __init__(self, p=1): self.p = p
class B(A): pass
class C(Root): pass
class Getter:
    def __get__(self, instance, owner=None): return fire('got')
class Setter(Getter):
    def __set__(self, instance, value): fire()
class Slotted: __slots__ = 'p', 'q'
class Twin: __slots__ = 'p', 'q'
class Items(list): pass
class Table(dict): pass
class Fault(ValueError): pass
class Failure(ValueError): pass
def subclass(x): return type(type(x))('New', (type(x),), {})
def throw(error): raise error
def catch(error, kinds):
    try: raise error
    except kinds: return 'caught'
def put(x, value):
    x.p = value
    return x.p
def bump(x):
    x += fire()
    return x
def enter(x):
    with x as value: return value
def unpack(x):
    first, *rest = x
    return first, rest
def classify(x):
    match x:
        case B(): return 'B'
        case A(value): return 'A', value
        case C(p=value): return 'C', value
def f(x=1, y=2, *, z=3): return 'f', x, y, z
def g(x, y): return 'g', x, y
def each(x=1): yield x
def enclose(cell):
    def h(x=0): return cell, fire(), cell
    def rebind(value):
        nonlocal cell
        cell = value
    return h, rebind
h, rebind = enclose(1)
a, b, c, slotted, items, table = A(), B(), C(), Slotted(), Items([1, 2]), Table(k=1)
descriptor, fault, module = Getter(), Fault(), type(sys)('module')
buffer, plain, G = bytearray(b'a'), [1], 1
held = (buffer, buffer)
bound, applied, join = f.__get__(a), partial(f, 5, z=plain), partial(b''.join, held)
class Box: pass
for name in 'a b c A B C f g h slotted items table fault module held bound applied join'.split():
    setattr(Box, name, globals()[name])
"""


@dataclass(frozen=True)
class Topic:
    """Some probes, and the changes that may matter to them."""

    probes: list[str]
    changes: list[str]
    # How often `$x` is to be a class.
    about_classes: float = 0.25


def topic(probes: str, changes: str) -> Topic:
    return Topic(choices(probes), choices(changes))


def special(names: str, results: str, probes: str, about_classes: float = 0.25) -> Topic:
    """The topic of some special methods, which may give any of the results."""
    changes = []
    for name in names.split():
        changes += [f"$T.__{name}__ = lambda *all, **named: fire({it})" for it in choices(results)] * 2
        changes += [f"del $T.__{name}__", f"$T.__{name}__ = None"]
    return Topic(choices(probes), changes, about_classes)


MEMBERS = "$tag | Getter() | Setter() | descriptor | property(lambda x: fire($tag))"
METHODS = "lambda *all: ($tag, all[1:]) | f | staticmethod(f) | classmethod(f) | partial(f, $tag) | None"

TOPICS = [
    special("add radd iadd", "$tag | NotImplemented", "$x + 1 | 1 + $x | $x + $y | $x + fire() | bump($x)"),
    special("lt gt eq", "$tag | NotImplemented | False", "$x < $y | 1 > $x | $x == $y | $x != 1 | $x in [1]"),
    special("bool len", "True | False", "not $x | 1 if $x else 2 | bool($x) | len($x) | any([$x])"),
    # A `__getitem__` that never raised would make iteration endless.
    special(
        "getitem contains",
        "throw(IndexError) if all[1] == 3 else $tag | throw(IndexError)",
        "$x[0] | $x[fire()] | $x[1:]",
    ),
    special("iter", "iter([$tag]) | each($tag) | 1", "[*$x] | [y for y in $x] | unpack($x) | 1 in $x"),
    special("call", "$tag", "$x() | $x(fire()) | $x(p=2) | callable($x) | [*map($x, [1])]"),
    special("index int float", "0 | 1 | 0.5", "[4, 5][$x] | int($x) | float($x) | range($x) | 'a' * $x"),
    special("repr str format", "$tag", "str($x) | f'{$x}' | f'{$x!r}' | '%s' % ($x,) | repr([$x])"),
    special("hash eq", "7 | True", "hash($x) == 7 | $x in {7} | {7: 1}.get($x) | hash(($x,)) == hash((7,))"),
    special("enter exit", "$tag", "enter($x)"),
    special("neg abs round", "$tag", "-$x | abs($x) | round($x)"),
    special("getattr getattribute", "$tag | throw(AttributeError)", "$x.p | $x.absent | hasattr($x, 'q')"),
    special("setattr", "None", "put($x, 2) | setattr($x, 'q', 3) or $x.q"),
    special("instancecheck", "True | 1", "isinstance(1, $x) | isinstance($y, (str, $x)) | classify($y)", 1),
    special("subclasscheck", "True | 1", "issubclass(int, $x) | issubclass($L, (str, $x))", 1),
    topic(
        "isinstance($y, $K) | issubclass($L, $K) | type($x) is $T | $x.__class__ | classify($y) | $K.__mro__",
        "$K.__class__ = $M | $y.__class__ = $K | $K.__match_args__ = ('p',) | $K.__name__ = $tag",
    ),
    topic(
        "type($K()) | vars($K(fire())) | vars($K(p=2))",
        """$K.__init__ = lambda self, p=0: setattr(self, $tag, p) | del $K.__init__
        Root.__new__ = Other.__new__ = lambda cls, p=0: object.__new__(cls)
        Root.__new__ = Other.__new__ = lambda cls, p=0: fire(object.__new__($L))
        $M.__call__ = lambda cls, p=0: c | A.__init__.__defaults__ = ($tag,) | $K.__class__ = $M""",
    ),
    Topic(
        choices("$x.p | getattr($x, 'p', 0) | put($x, 2) | $T.p | attrgetter('p')($x) | super(B, b).p"),
        [f"$T.p = {member}" for member in choices(MEMBERS)]
        + choices(
            """del $T.p | $x.p = $tag | del $x.p | vars($y)['p'] = $tag | vars($y).clear()
            $y.__dict__ = {'q': 0, 'p': $tag} | vars($y).update(p=$tag) | descriptor.__class__ = Setter
            Getter.__set__ = lambda *all: None | Getter.__delete__ = f | del Getter.__get__
            Getter.__get__ = lambda *all: $tag | del Setter.__set__"""
        ),
    ),
    Topic(
        choices("$x.m() | $x.m(fire()) | $x.m(y=2) | $T.m(1) | methodcaller('m', 1)($x) | super(B, b).m()"),
        [f"$T.m = {method}" for method in choices(METHODS)]
        + choices("del $T.m | $x.m = lambda *all: $tag | del $x.m | f.__defaults__ = (0, $tag)"),
    ),
    topic(
        """$f() | $f(1) | $f(1, fire()) | $f(y=1, x=2) | $f(*plain) | $f(1, **{'y': 0}) | $f.__name__
        $bound() | $applied() | [*each()] | sorted([2, 1], key=$f) | $f.__defaults__""",
        """$f.__defaults__ = ($tag,) | $f.__defaults__ = (0, $tag) | $f.__defaults__ = None
        f.__kwdefaults__['z'] = $tag | f.__kwdefaults__ = {'z': $tag} | f.__kwdefaults__ = None
        $f.__code__ = (lambda y, x: ($tag, x, y)).__code__ | $f.__code__ = (lambda *x, **y: (x, y)).__code__
        each.__code__ = (lambda x: [$tag]).__code__ | each.__defaults__ = ($tag,) | $f.__name__ = $tag
        applied.keywords['y'] = $tag | applied.__setstate__((g, (1, $tag), {}, None)) | plain.append(2)""",
    ),
    topic(
        "$h() | $h(1)[0] | $h.__closure__[0].cell_contents",
        """rebind($tag) | rebind(0.5) | h.__closure__[0].cell_contents = $tag
        del h.__closure__[0].cell_contents | h.__defaults__ = ()""",
    ),
    topic(
        "G | G + 1 | (G, fire(), G) | abs(-1) | len(plain) | min(1, fire(2)) | extra | eval('G')",
        """globals()['$name'] = $value | builtins.$name = $value | vars(builtins).update($name=$value)
        del globals()['$name'] | globals().update($name=$value) | vars(builtins).pop('extra')""",
    ),
    topic(
        "$module.p | $module.m(1) | getattr($module, 'p', 0)",
        """module.p = $tag | del module.p | module.m = f | vars(module)['m'] = g | vars(module).pop('m')
        module.__getattr__ = lambda name: $tag | module.__class__ = type('T', (type(sys),), {'p': $tag})""",
    ),
    topic(
        "$slotted.p | put($slotted, 2) | hasattr($slotted, 'q')",
        """slotted.p = $tag | del slotted.p | slotted.__class__ = Twin | Slotted.p = $tag | del Slotted.p
        Slotted.p = Slotted.q | Twin.p = Setter() | Slotted.__getattr__ = lambda *all: $tag""",
    ),
    topic(
        """$items[0] | len($items) | [*$items] | sum($items) | 2 in $items | $items + [3] | not $items
        $table['k'] | $table['j'] | $table.get('k') | {**$table} | itemgetter(0)($items)
        $items == [1, 2]""",
        """Items.__getitem__ = lambda *all: $tag | Items.__len__ = lambda x: 0 | Items.__iter__ = each
        Items.__eq__ = f | Items.__contains__ = lambda *all: False | Items.__add__ = f | items.clear()
        del Items.__getitem__ | Table.__missing__ = lambda *all: $tag | Table.__getitem__ = lambda *all: $tag
        table.clear() | table['j'] = $tag | Table.get = f | items.insert(0, 0.5)""",
    ),
    topic(
        """$join() | b'-'.join($held) | b'%s%s' % $held | $held == (b'a', b'a') | b'a' in $held | repr($held)
        b'ab'.startswith($held) | $applied()""",
        "buffer.extend(b'b') | buffer.clear() | buffer[:] = b'a' | plain.append(2)",
    ),
    topic(
        """catch(Fault, ValueError) | catch(Fault(), (KeyError, Failure)) | $fault.args | str($fault)
        $fault.__traceback__ is None | $fault.__cause__ | catch($fault, Fault)""",
        """Fault.__bases__ = (Failure,) | Fault.__bases__ = (KeyError,) | fault.args = ($tag,)
        fault.__class__ = Failure | catch(fault, Exception) | fault.__traceback__ = None
        fault.__cause__ = KeyError($tag) | Fault.__str__ = lambda x: $tag
        Fault.__init__ = lambda x: 1 / 0""",
    ),
]

# What matters to every topic: which classes an object has and inherits from.
INSTANCE_CHANGES = choices(
    "$x.__class__ = $T | " * 2 + "B.__bases__ = (C,) | B.__bases__ = (C, A) | A.__bases__ = (Other,)"
)
CLASS_CHANGES = choices("$x.__class__ = $T | " * 6 + "O.__bases__ = (N,) | O.__bases__ = (M,)")

# The objects that are attributes of `Box` too. Hot code takes those to be constants.
BOXED = "f h slotted items table fault module held bound applied join".split()

# The first run must pass the machine's warm-up. The others need only pass that of `--warm-up 1`.
FIRST_RUN, LATER_RUNS = 110, 20


class Changes:
    """Writes one program, with all of its choices drawn from one source."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.tags = 0
        self.topics = random.sample(TOPICS, 2)
        self.classes = random.sample(["A", "B", "C"], 2)
        self.instances = [name.lower() for name in self.classes]
        self.is_about_classes = random.random() < max(it.about_classes for it in self.topics)

    def fill(self, template: str, boxing: float = 0) -> str:
        """A template with a choice for each of its names."""
        self.tags += 1
        pick, metaclasses = self.random.choice, ["M", "N", "O"]
        objects = {name: name for name in BOXED} | {
            "x": pick(self.classes if self.is_about_classes else self.instances),
            "y": pick(self.instances),
            "f": pick(["f", "f", "g"]),
            "K": pick(self.classes),
            "L": pick(self.classes),
        }
        return Template(template).substitute(
            {key: f"Box.{it}" if self.random.random() < boxing else it for key, it in objects.items()},
            T=pick(metaclasses if self.is_about_classes else [*self.classes * 2, "Root", "Other"]),
            M=pick(metaclasses),
            tag=f"'t{self.tags}'",
            name=pick(["G", "abs", "len", "min", "extra"]),
            value=pick(["2", "0.5", "str", "f"]),
        )

    def change(self, topical: float) -> str:
        general = CLASS_CHANGES if self.is_about_classes else INSTANCE_CHANGES
        is_topical = self.random.random() < topical
        template = self.random.choice(self.random.choice(self.topics).changes if is_topical else general)
        if template.startswith("$T.") and self.random.random() < 0.4:
            # The object moves to a class that has the change, so no class that was read is touched.
            template = f"New = subclass($x); {template.replace('$T', 'New')}; $x.__class__ = New"
        return self.fill(template)

    def probe(self) -> str:
        """Its objects are globals, constants or parameters. Its value is returned or tested."""
        expression = self.fill(self.random.choice(self.random.choice(self.topics).probes), boxing=0.3)
        parameters = self.random.choice(["", "", " a=a, b=b, c=c, A=A, B=B, C=C, f=f"])
        use = self.random.choice(["{}", "{}", "{}", "1 if ({}) else 0"])
        return f"lambda{parameters}: {use.format(expression)}"

    def program(self) -> str:
        lines: list[str] = []
        for _ in range(self.random.randint(0, 4)):
            lines += [f"def change(): {self.change(1)}", "attempt(change)"]
        lines += ["probes = [", *(f"    {self.probe()}," for _ in range(5)), "]", f"run(probes, {FIRST_RUN})"]
        for _ in range(8):
            lines.append(f"def change(): {self.change(0.75)}")
            if self.random.random() < 0.25:
                lines.append(f"run(probes, {LATER_RUNS}, change)")
            else:
                lines += ["attempt(change)", f"run(probes, {LATER_RUNS})"]
        return "\n".join(lines) + "\n"
