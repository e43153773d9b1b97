"""Lark builds two parsers for a language of formulas, and a transformer evaluates their trees."""

from random import Random

from _inputs import WORDS
from _rounds import run
from lark import Lark, Transformer, v_args

GRAMMAR = """
start: (NAME "=" sum ";")*
?sum: product | sum "+" product -> add | sum "-" product -> subtract
?product: atom | product "*" atom -> multiply
?atom: INT -> number | NAME -> name | "(" sum ")" | "max" "[" sum ("," sum)* "]" -> largest
%import common (INT, WS)
%import common.CNAME -> NAME
%ignore WS
"""


@v_args(inline=True)
class Evaluate(Transformer):
    from operator import add, mul as multiply, sub as subtract

    number = int
    name = len

    def largest(self, *values):
        return max(values)


def formula(random, depth):
    if not depth:
        return random.choice([random.choice(WORDS), str(random.randrange(100))])
    shape = random.choice(["{} + {}", "({} - {})", "{} * {}", "max[{}, {}]"])
    return shape.format(formula(random, depth - 1), formula(random, random.randrange(depth)))


random = Random(1)
LINES = [f"{random.choice(WORDS)} = {formula(random, 4)};\n" for _ in range(120)]


def work():
    trees = [
        Lark(GRAMMAR, parser="lalr", propagate_positions=True).parse("".join(LINES)),
        Lark(GRAMMAR, parser="earley").parse("".join(LINES[:3])),
    ]
    return "".join(Evaluate().transform(tree).pretty() for tree in trees)


run(work)
