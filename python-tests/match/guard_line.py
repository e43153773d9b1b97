# An error in testing a guard is on the line of its case.
class Undecided:
    def __bool__(self):
        raise ValueError


def choose(subject, guard):
    match subject:
        case 0 if guard:
            pass
        case [_] if not guard:
            pass
        case str() if subject and guard:
            pass


for subject in 0, [1], "a":
    try:
        choose(subject, Undecided())
    except ValueError as error:
        print(error.__traceback__.tb_next.tb_lineno)
