# Data nested beyond the recursion limit cannot be shown or compared.


def nest(wrap):
    data = None
    for _ in range(2000):
        data = wrap(data)
    return data


for wrap in (lambda x: [x], lambda x: (x,), lambda x: {0: x}):
    for action in (lambda: repr(nest(wrap)), lambda: nest(wrap) == nest(wrap)):
        try:
            action()
        except RecursionError as error:
            print(error)
