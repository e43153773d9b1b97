import traceback


def divide(a, b):
    return a / b


try:
    try:
        divide(1, 0)
    except ZeroDivisionError as error:
        raise ValueError("no quotient") from error
except ValueError:
    print(traceback.format_exc().replace(__file__, "script"))
print([(frame.name, frame.line) for frame in traceback.extract_stack()])
