import contextlib
import io


@contextlib.contextmanager
def step(name):
    print("enter", name)
    try:
        yield name
    finally:
        print("leave", name)


with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.suppress(KeyError):
    with contextlib.ExitStack() as stack:
        print([stack.enter_context(step(name)) for name in "ab"])
        raise KeyError
print(output.getvalue().splitlines())
