def f(n):
    return [n, 1]


xs = f(2)
print(xs)
del xs
