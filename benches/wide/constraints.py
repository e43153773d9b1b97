"""Sudoku by constraint propagation, and queens by permutations: sets, dicts and generators."""

SCALE = 1
CELLS = [(row, column) for row in range(9) for column in range(9)]
PEERS = {
    a: {b for b in CELLS if a != b and (a[0] == b[0] or a[1] == b[1] or (a[0] // 3, a[1] // 3) == (b[0] // 3, b[1] // 3))}
    for a in CELLS
}


def assign(options, cell, digit):
    return all(eliminate(options, cell, other) for other in sorted(options[cell] - {digit}))


def eliminate(options, cell, digit):
    if digit not in options[cell]:
        return True
    left = options[cell] = options[cell] - {digit}
    if len(left) == 1:
        (only,) = left
        return all(eliminate(options, peer, only) for peer in PEERS[cell])
    return bool(left)


def solve(options):
    unsolved = [cell for cell in CELLS if len(options[cell]) > 1]
    if not unsolved:
        return options
    cell = min(unsolved, key=lambda cell: len(options[cell]))
    for digit in sorted(options[cell]):
        attempt = dict(options)
        if assign(attempt, cell, digit) and (solution := solve(attempt)):
            return solution


def permutations(items):
    if len(items) <= 1:
        yield items
        return
    for i, item in enumerate(items):
        for rest in permutations(items[:i] + items[i + 1 :]):
            yield (item,) + rest


def queens(n):
    columns = range(n)
    return sum(
        n == len({p[i] + i for i in columns}) == len(set(p[i] - i for i in columns))
        for p in permutations(tuple(columns))
    )


total = 0
for turn in range(24 * SCALE):
    options = {cell: frozenset(range(1, 10)) for cell in CELLS}
    for digit in range(1, 10):
        assign(options, (digit - 1, (digit * 4 + turn) % 9), digit)
    total += sum(min(digits) * row for (row, _), digits in solve(options).items())
print(total, [queens(8) for _ in range(SCALE)])
