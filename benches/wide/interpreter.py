"""A tokenizer, a parser and a tree walker: strings, `match`, `isinstance` and `getattr`."""

SCALE = 1


def tokens(text):
    position = 0
    while position < len(text):
        char, start = text[position], position
        position += 1
        if char.isalnum():
            while position < len(text) and text[position].isalnum():
                position += 1
            word = text[start:position]
            yield int(word) if word.isdigit() else word
        elif char in "()+-*<":
            yield char


def parse(stream):
    items = []
    for token in stream:
        if token == ")":
            break
        items.append(parse(stream) if token == "(" else token)
    return items


class Evaluator:
    NAMES = {"+": "add", "-": "subtract", "*": "multiply", "<": "less"}

    def evaluate(self, term, scope):
        if isinstance(term, (int, float)):
            return term
        match term:
            case str(name):
                return scope[name]
            case ["if", test, then, otherwise]:
                return self.evaluate(then if self.evaluate(test, scope) else otherwise, scope)
            case ["fun", name, parameter, body]:
                scope[name] = lambda x: self.evaluate(body, {**scope, parameter: x})
            case [head, *rest] if head in self.NAMES:
                return getattr(self, "do_" + self.NAMES[head])(*[self.evaluate(x, scope) for x in rest])
            case [function, argument]:
                return scope[function](self.evaluate(argument, scope))

    def do_add(self, a, b):
        return a + b

    def do_subtract(self, a, b):
        return a - b

    def do_multiply(self, a, b):
        return a * b

    def do_less(self, a, b):
        return a < b


PROGRAM = "(fun fib n (if (< n 2) n (+ (fib (- n 1)) (* 1 (fib (- n 2)))))) (fib 9) " * 40 * SCALE
total = 0
for _ in range(10):
    scope = {}
    total += sum(Evaluator().evaluate(term, scope) or 0 for term in parse(tokens(PROGRAM)))
print(total)
