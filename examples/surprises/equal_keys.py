# Three keys go in
# The keys have three different types. How many does the dict keep?

names = {}
names[1] = "int"
names[1.0] = "float"
names[True] = "bool"
print(names)

# Prints:
#   {1: 'bool'}
# Why:
#   A dict finds a key by its hash and by `==`, and `1 == 1.0 == True`. So these are one key.
#   The first key stays, and each assignment replaces its value.
