# Formatting or partitioning that changes nothing gives the very string, with its class.
class Text(str):
    pass


for s in Text("ab"), Text("é€"), Text(""):
    specs = "", ">", "s", "2", "3", ".2", ".1", "*^1.5"
    results = [format(s, spec) for spec in specs]
    results += f"{s}", f"{s:>}", "{}".format(s), "{:>}".format(s), s.format(), s % ()
    results += *s.partition("x"), *s.rpartition("x"), *s.partition("a"), s.strip(), s.center(1)
    print(ascii(results), [result is s for result in results])
