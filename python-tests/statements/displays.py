# Lists, tuples, sets and dicts, with `*` and `**`.
print([*"ab", 1, *()], (*range(2), 2), {*"a", "a"}, {1: 2, **{3: 4, 1: 5}, 3: 6})
print({1: "int", 1.0: "float", True: "bool"}, {(1, 2): 3, frozenset(): 4})
print({100, 8, 16, 24, 32, 0}, {8, 0}, {-8, 2 * 4, 0, 16, 1 << 5}, [n for n in {24, 16, 8, 0}])
print(1.0 in {1, "a"}, "b" in {1, "a"}, None not in {None}, 2 in [1, 1 + 1])
first, second = (1, (2, b"x")), (1, (2, b"x"))
print(first is second, -0.0, -0j, -(-5), -9223372036854775808, --9223372036854775808)


def fresh():
    return [1, 2, 3], {1, 2, 3}, {1: 2}


print([a is b for a, b in zip(fresh(), fresh())])
for make in (lambda: [*1], lambda: {*1}, lambda: {**[]}, lambda: {[]: 1}, lambda: [] in {1, 2}):
    try:
        make()
    except TypeError as error:
        print(error)

long = ", ".join(f"x + {n}" for n in range(300))
for template in ("[%s]", "(%s)", "{%s}", "(lambda *a: a)(%s)"):
    print(sum(eval(template % long, {"x": 1})))
print(len(eval("{%s, **{0: 0}}" % long.replace("+", "*").replace(",", ": 1,").join(["", ": 1"]), {"x": 1})))
