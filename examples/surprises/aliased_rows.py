# A grid of zeros
# One cell of the grid is set. How many cells change?

grid = [[0] * 3] * 3
grid[0][0] = 1
print(grid)

# Prints:
#   [[1, 0, 0], [1, 0, 0], [1, 0, 0]]
# Why:
#   `* 3` repeats the reference to the row, and does not copy the row. The grid holds one list
#   three times. `[[0] * 3 for _ in range(3)]` makes three lists.
