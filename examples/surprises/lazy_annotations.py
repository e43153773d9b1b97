# It depends on the version
# When is an annotation evaluated? Try Python 3.13, and then 3.14.

def kind():
    print("evaluated")
    return int

def double(x: kind()):
    return 2 * x

print("defined")
print(double.__annotations__)

# Prints:
#   evaluated
#   defined
#   {'x': <class 'int'>}
# Prints from 3.14:
#   defined
#   evaluated
#   {'x': <class 'int'>}
# Why:
#   Up to 3.13, the `def` evaluates its annotations. From 3.14 they are put in a function of their
#   own, which runs when they are first asked for. The term changes with the version too.
