# Functions from a loop
# Each function is made in a different turn of the loop. What does each give?

functions = [lambda: i for i in range(3)]
for f in functions:
    print(f())

# Prints:
#   2
#   2
#   2
# Why:
#   A function captures a variable, and not the value that it has at the time. All three share
#   one `i`, and read it after the loop has ended. `lambda i=i: i` keeps the value.
