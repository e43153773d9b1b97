"""What a program of random statements starts with.

It keeps programs finite and their output the same from run to run. `spent` ends every loop and
recursion, `fit` keeps values small, and `keep` holds generators, so that it does not matter when
they would be finalised.

`caught` leaves out the lines that CPython 3.11 gets wrong: that of reading an unbound local, and
those of an exception thrown through `yield from`. See docs/differences.md.
"""

PREAMBLE = """\
log, kept, budget, relayed = [], [], 0, False
a, b, c, x, y = 1, 2.5, 'c', (1, 2), 7
def spent():
    global budget
    budget -= 1
    return budget < 0
def note(value):
    log.append(ascii(value))
    return value
def fit(value):
    if len(repr(value)) < 90: return value
    if isinstance(value, list): value.clear()
    return 3
def scalar(value):
    return len(value) if isinstance(value, (str, bytes, list, tuple)) else value
def keep(generator):
    kept.append(generator)
    return generator
def disturb(generator):
    global relayed
    if generator.gi_yieldfrom is not None: relayed = True
    return generator
def caught(error):
    lines, traceback = [], error.__traceback__
    while traceback:
        lines.append(traceback.tb_lineno)
        traceback = traceback.tb_next
    if isinstance(error, UnboundLocalError): lines.pop()
    note((error, error.__context__, error.__cause__, lines[:1] if relayed else lines))
class Manager:
    def __init__(self, swallows): self.swallows = swallows
    def __enter__(self): return note(self.swallows)
    def __exit__(self, kind, error, traceback):
        note(error)
        if self.swallows == 2: raise KeyError('exit')
        return self.swallows
class Named(type):
    def __repr__(cls): return cls.__name__
class Base(metaclass=Named):
    def __init__(self, p=0): self.p = p
    def __repr__(self): return type(self).__name__ + '()'
    def __iter__(self): return iter((1, 2))
    def m(self, a=0, b=1): return a
class Lazy:
    def __get__(self, instance, owner): return note(('get', instance, owner))
    def __repr__(self): return 'descriptor'
class Stored(Lazy):
    def __set__(self, instance, value): note(('set', value))
    def __delete__(self, instance): note('delete')
class Int(int):
    def __radd__(self, other): return 'radd'
    def __lt__(self, other): return NotImplemented
class Str(str):
    def __len__(self): return 0
def drive(case, rounds):
    global budget, relayed
    for arguments in rounds:
        budget, relayed = 40, False
        try: note(case(*arguments))
        except BaseException as error: caught(error)
        print(*log)
        log.clear()
"""
