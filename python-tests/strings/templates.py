# str.format, format_map and format.


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


class Spec:
    inner = {"key": [10, 20], 3: "three"}

    def __format__(self, spec):
        return f"<{spec}>"


for template in (
    "{} {} {{}} {name}",
    "{1!r:>6}{0:+05d}{name:.1f}{1!a}",
    "{2:any {0} thing} {2.inner[key][1]} {2.inner[3]}",
    "{1:*^{0}.{0}}",
    "{} {0}",
    "{0} {}",
    "{3}",
    "{other}",
    "{",
    "}",
    "{0",
    "{0!}",
    "{0!x}",
    "{0!rs}",
    "{0.}",
    "{2.inner[}",
    "{2.inner[3]x}",
    "{0:{0:{0}}}",
    "{0:s}",
    "{1:d}",
    "{99999999999999999999}",
):
    attempt(template.format, 4, "é", Spec(), name=2.25)

attempt("{a}{b[0]}".format_map, {"a": 1, "b": "xy"})
attempt("{}".format_map, {})
for spec in "", "6", ">6", "€^6.2", "06", "+", " ", "#", "=5", ",", "z", "5.x", "ss":
    attempt(format, "abc", spec)
attempt(format, 1, 2)
