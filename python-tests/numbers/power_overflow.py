# A float power that overflows carries C's error number.
for base, exponent in (1e308, 2), (2, 1e5), (-1e200, 3):
    try:
        base**exponent
    except OverflowError as error:
        print(error.args, error)
