# `else`, `break` and `continue` belong to the right loop.
for i in range(3):
    for j in range(i):
        if j == 1:
            break
    else:
        print("no break", i)
        continue
    print("broke", i)

for i in range(3):
    while False:
        pass
    else:
        break
else:
    print("not reached")
print(i)

for i in []:
    pass
print(i)

items = [1, 2]
for item in items:
    if item < 3:
        items.append(item + 2)
    item = None
print(items, item)

box = {}
for box["key"], (first, *others) in [(1, "abc")]:
    print(box, first, others)

for n in [*"ab", 1]:
    print(n)
while 1:
    n += 1
    if n > 3:
        break
else:
    print("not reached")
print(n)
