# A list in a tuple
# A tuple cannot be changed. Does the list inside it grow?

t = ([], "a")
try:
    t[0] += [1]
except TypeError as error:
    print(error)
print(t)

# Prints:
#   'tuple' object does not support item assignment
#   ([1], 'a')
# Why:
#   `+=` does two things. First `list.__iadd__` extends the list in place, which works. Then the
#   result is stored back in `t[0]`, which the tuple refuses.
