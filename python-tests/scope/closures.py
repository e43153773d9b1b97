# Inner functions share variables, not values.
def counter():
    count = 0

    def step(by=1):
        nonlocal count
        count += by
        return count

    return step, lambda: count


step, peek = counter()
print(step(), step(5), peek(), counter()[1]())
print([f() for f in [lambda: i for i in range(3)]], [f() for f in [lambda i=i: i for i in range(3)]])


def through(x):
    def middle():
        def inner():
            return x
        return inner
    x += 1
    return middle


print(through(1)()(), through(1).__code__.co_freevars, through.__code__.co_cellvars)


def only_declared(x):
    def inner():
        nonlocal x
        return sorted(locals())
    return inner


print(only_declared(1)(), only_declared(1).__closure__[0].cell_contents)
x = "global"


def hidden_by_global():
    x = "local"

    def middle():
        global x
        return (lambda: x)()
    return middle(), x


print(hidden_by_global())


def order(a, /, b, *c, d, **e):
    g = f = h = 0
    return lambda: h


print(order.__code__.co_varnames, order(1, 2, d=3).__qualname__)


def declares():
    global declared

    def declared():
        pass


declares()
print(declared.__qualname__)
