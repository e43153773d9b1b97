# Removing as you go
# The loop removes every even number. Which numbers are left?

numbers = [1, 2, 4, 5]
for n in numbers:
    if n % 2 == 0:
        numbers.remove(n)
print(numbers)

# Prints:
#   [1, 4, 5]
# Why:
#   A list's iterator counts positions. Removing the 2 moves the 4 into a position that the loop
#   has already visited, so the 4 is never seen. Loop over a copy, or build a new list.
