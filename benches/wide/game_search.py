"""Alpha-beta search of four in a row: lists, bit operations and a table of positions."""

SCALE = 1
WIDTH, HEIGHT = 7, 6
ORDER = sorted(range(WIDTH), key=lambda column: abs(column - 3))


class Board:
    def __init__(self):
        self.stones, self.heights, self.moves = [0, 0], [7 * column for column in range(WIDTH)], []

    def legal(self):
        return [column for column in ORDER if self.heights[column] % 7 < HEIGHT]

    def play(self, column):
        self.stones[len(self.moves) & 1] ^= 1 << self.heights[column]
        self.heights[column] += 1
        self.moves.append(column)

    def undo(self):
        column = self.moves.pop()
        self.heights[column] -= 1
        self.stones[len(self.moves) & 1] ^= 1 << self.heights[column]

    def is_lost(self):
        stones = self.stones[~len(self.moves) & 1]
        for step in (1, 6, 7, 8):
            pairs = stones & (stones >> step)
            if pairs & (pairs >> 2 * step):
                return True
        return False

    def score(self):
        mine, theirs = (bin(s & (s >> 7)).count("1") for s in self.stones)
        return theirs - mine if len(self.moves) % 2 else mine - theirs


def search(board, depth, alpha, beta, seen):
    if board.is_lost():
        return -100 - depth
    if depth == 0:
        return board.score()
    key = (*board.stones, alpha, beta)
    if key not in seen:
        best = -1000
        for column in board.legal():
            board.play(column)
            best = max(best, -search(board, depth - 1, -beta, -max(alpha, best), seen))
            board.undo()
            if best >= beta:
                break
        seen[key] = best
    return seen[key]


scores = []
for turn in range(7 * SCALE):
    board = Board()
    board.play(turn % WIDTH)
    scores.append(search(board, 7, -1000, 1000, {}))
print(scores[:7], sum(scores))
