# A name with no value is an error that depends on where the name lives.
def report(f):
    try:
        f()
    except NameError as error:
        print(f.__name__, type(error).__name__, error)


x = 1


@report
def read_before_assignment():
    print(x)
    x = 2


@report
def assigned_in_dead_code():
    if False:
        x = 2
    print(x)


@report
def only_annotated():
    x: int
    print(x)


@report
def deleted_twice():
    y = 1
    del y
    del y


@report
def free_and_deleted():
    y = 1
    f = lambda: y
    del y
    f()


@report
def global_deleted():
    global nowhere
    del nowhere


@report
def deleted_in_class():
    class C:
        del x


@report
def after_handler():
    error = 1
    try:
        1 / 0
    except ZeroDivisionError as error:
        pass
    print(error)


@report
def handler_deletes_its_name():
    try:
        1 / 0
    except ZeroDivisionError as error:
        del error
    print(error)
