# The last word
# The function divides by zero, and nothing catches that. What happens?

def divide(a, b):
    try:
        return a / b
    finally:
        return "all is well"

print(divide(1, 0))

# Prints:
#   all is well
# Why:
#   A `finally` block runs while the exception is on its way out. If the block leaves by `return`,
#   the exception is dropped. Python 3.14 warns of this.
