# Two baskets
# Neither call passes a basket. What is in the second one?

def add(item, basket=[]):
    basket.append(item)
    return basket

print(add("apple"))
print(add("pear"))

# Prints:
#   ['apple']
#   ['apple', 'pear']
# Why:
#   A default is evaluated once, when the `def` runs, and is kept in the function. Every call
#   that leaves out `basket` gets that same list. Use `None`, and make the list in the body.
