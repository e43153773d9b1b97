# The line that is blamed in a statement of several lines.
def fail(*arguments):
    raise KeyError


class Thing:
    method = __exit__ = fail

    def __enter__(self):
        pass


def blame(f):
    try:
        f()
    except Exception as error:
        entry, lines = error.__traceback__.tb_next, []
        while entry:
            lines.append((entry.tb_frame.f_code.co_name, entry.tb_lineno))
            entry = entry.tb_next
        print(f.__code__.co_firstlineno, lines)


@blame
def method_call():
    (Thing()
        .method(
            1))


@blame
def operand():
    return (1 +
            nowhere)


@blame
def decorator():
    @fail
    @staticmethod
    def f():
        pass


@blame
def leaving_with():
    with Thing():
        pass


@blame
def comprehension():
    return [
        fail()
        for _ in "a"]


@blame
def next_item():
    for _ in map(lambda n: 1 / n, [1, 0]):
        pass


@blame
def raised_again():
    try:
        fail()
    except KeyError:
        raise


@blame
def class_body():
    class C:
        a, b = 1,
