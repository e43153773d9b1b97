# Causes and contexts, and the entries of a traceback.
def history(error):
    print(repr(error), repr(error.__cause__), repr(error.__context__), error.__suppress_context__)


def catch(function):
    try:
        function()
    except BaseException as error:
        history(error)
        entry = error.__traceback__
        while entry:
            print(" ", entry.tb_frame.f_code.co_name, entry.tb_lineno)
            entry = entry.tb_next


@catch
def in_handler():
    try:
        1 / 0
    except ZeroDivisionError:
        raise KeyError


@catch
def in_finally():
    try:
        raise KeyError
    finally:
        raise ValueError from IndexError


@catch
def cycle_is_cut():
    try:
        raise KeyError
    except KeyError as first:
        try:
            raise ValueError
        except ValueError as second:
            try:
                raise first
            finally:
                history(second)


@catch
def nothing_to_raise_again():
    raise


@catch
def not_an_exception():
    raise 1


@catch
def not_a_class():
    try:
        raise KeyError
    except (KeyError, 1):
        pass
