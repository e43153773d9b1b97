class Base:
    def __add__(self, other): return NotImplemented
    def __lt__(self, other): return NotImplemented
    def __len__(self): return 0
    def __getitem__(self, index): return (7, 8)[index]

class Derived(Base):
    def __radd__(self, other): return "derived"
    def __gt__(self, other): return True
    def __contains__(self, item): return 1

base, derived = Base(), Derived()
base + derived
base < derived
base == base
base or -derived.__len__()
8 in base
8 not in derived
n = 1
n += 0.5
xs = ys = [1]
zs = xs
zs += "a"
xs is ys
try:
    base + 1
except (KeyError, ValueError):
    pass
except TypeError:
    pass
