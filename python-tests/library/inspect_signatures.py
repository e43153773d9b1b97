import inspect


def move(a, /, b: int = 2, *rest, c, **options) -> None:
    """Moves."""


signature = inspect.signature(move)
print(signature, signature.bind(1, 2, 3, c=4, d=5), inspect.getdoc(move))
print(inspect.getsource(move), inspect.currentframe().f_lineno)
