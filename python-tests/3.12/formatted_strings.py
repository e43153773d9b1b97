"""The fields of an f-string hold any expression."""

names, width = {"a": ["x", "y"]}, 7
print(f"{names["a"][0]} {"\n".join(names["a"])!r} {f"{f"{width}"}":>{width}}")
print(f"{
    width  # a comment
    + 1
}")
print(f"{width = } {width=:03} {names["a"] = !s} {{{width}}} \N{DIGIT ONE}{'#'}")
print(f"{width:{"0"}{width:{"d"}}}", rf"\{width}", f"{width, *names}", f"{(lambda: width)()}")


def fields():
    print(f"{yield 1}-{yield}")


generator = fields()
next(generator), generator.send("p"), next(generator, None)
