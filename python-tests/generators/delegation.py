# yield from passes values, exceptions and closing on to its delegate.
class Delegate:
    def __iter__(self):
        return self

    def __next__(self):
        return "next"

    def send(self, value):
        raise StopIteration(value)

    def throw(self, *details):
        return details

    def close(self):
        print("delegate closed")


def inner():
    try:
        return (yield "inner")
    except KeyError:
        return "recovered"


def outer(source):
    try:
        raise IndexError
    except IndexError:
        print("result", (yield from source))
    yield "after"


for make in (inner, Delegate, lambda: [1, 2]):
    for act in (lambda g: g.send(7), lambda g: g.throw(KeyError), lambda g: g.close()):
        generator = outer(make())
        print(next(generator), type(generator.gi_yieldfrom).__name__)
        try:
            print(act(generator))
        except Exception as error:
            print(repr(error), repr(error.__context__))
        generator.close()
        print(generator.gi_yieldfrom)


def stop(value):
    raise StopIteration(value)


print(list(outer(map(stop, "x"))))
