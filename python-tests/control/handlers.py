# Choosing an `except` clause, and what is being handled inside it.
import sys


def attempt(error):
    try:
        try:
            if error:
                raise error
        except (KeyError, IndexError) as caught:
            print("lookup", repr(caught))
        except ValueError:
            try:
                raise OSError
            except OSError:
                pass
            raise
        except undefined_class:
            pass
        else:
            raise KeyError("from else")
    except Exception as outer:
        print("outer", type(outer).__name__, repr(outer.__context__))
    print(sys.exc_info()[0])


for error in (IndexError(1), ValueError, TypeError, None):
    attempt(error)

try:
    raise
except RuntimeError as error:
    print(error)

for message in ((), "text", (1, 2)):
    try:
        assert [], message
    except AssertionError as error:
        print(error.args)
AssertionError, Original = None, AssertionError
try:
    assert 0
except Original as error:
    print(error.args)
