# Groups choose their class, and keep their shape when they are split.
def attempt(source):
    try:
        print(source, "->", repr(eval(source)))
    except BaseException as error:
        print(source, "raises", type(error).__name__, error)


group = ExceptionGroup("all", [KeyError(1), ExceptionGroup("some", [ValueError(2), KeyError(3)])])
group.add_note("a note")
for source in """
str(group), group.message, group.exceptions
group.split(KeyError), group.subgroup(TypeError), group.subgroup(Exception) is group
group.subgroup(lambda error: error.args == (2,)).__notes__
group.split(1)
BaseExceptionGroup("m", [KeyError()]), BaseExceptionGroup("m", [SystemExit()])
ExceptionGroup("m", [SystemExit()])
ExceptionGroup("m", [])
ExceptionGroup("m", [1])
ExceptionGroup("m", {KeyError()})
ExceptionGroup(1, [KeyError()])
setattr(group, "message", "")
""".strip().splitlines():
    attempt(source)

ExceptionGroup.added = 1
print(ExceptionGroup("g", [KeyError()]).added)
del ExceptionGroup.added
