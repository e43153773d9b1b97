import doctest


def halve(number):
    """
    >>> halve(4)
    2.0
    >>> halve("x")
    Traceback (most recent call last):
    TypeError: unsupported operand type(s) for /: 'str' and 'int'
    """
    return number / 2


print(doctest.testmod(verbose=True))
