# Code for `exec` and `eval` reads its locals first, and its functions see only its globals.
outer, inner = {"x": "global"}, {"x": "local"}
exec("a = x; b = (lambda: x)(); global c; c = x; d: int = 1; del x", outer, inner)
print({name: inner[name] for name in "abd"}, "x" in inner, outer["c"])
print(eval("[(y := n) for n in range(2)], y", outer, inner), "y" in outer, "y" in inner)
exec(compile("1 + 1; None; 'text'", "<input>", "single"))
for level in range(3):
    names = {}
    try:
        exec(compile("'Doc.'\nflag = __debug__\nassert 0", "<input>", "exec", optimize=level), names)
    except AssertionError:
        print("asserted")
    print(names["flag"], names.get("__doc__"))
