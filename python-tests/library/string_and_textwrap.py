# The modules string and textwrap.
import string
import textwrap


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


formatter = string.Formatter()
print(list(formatter.parse("a{{b{0.x[1]!r:>{w}}c{}")))
attempt(formatter.format, "{0.real:>{w}} {names[1]!r}", 5, w=3, names="ab")
attempt(formatter.format, "{0", 5)
attempt(string.Template("$a ${b}c $$").substitute, a=1, b=2)
attempt(string.Template("$a $").substitute, a=1)
print(string.capwords(" the  quick fox"))

text = "A well-known fox jumps over the lazy dog.  Then it sleeps, extraordinarily."
print(textwrap.wrap(text, 14), textwrap.shorten(text, 30))
print(textwrap.indent(textwrap.dedent("    a\n\n      b\n"), "> "))
