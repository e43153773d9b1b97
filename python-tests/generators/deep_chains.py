# Resuming a generator counts toward the recursion limit, as a call does.
import sys

sys.setrecursionlimit(100)


def ones():
    while True:
        yield 1


def delegating(inner):
    yield 0
    yield from inner


def looping(inner):
    yield 0
    for item in inner:
        yield item


def mapping(inner):
    yield 0
    yield from map(abs, inner)


def passing_on(inner):
    try:
        yield 0
    except KeyError as error:
        yield inner.throw(error)


def chain(link, length):
    links = [ones()]
    next(links[0])
    for _ in range(length):
        links.append(link(links[-1]))
        next(links[-1])
    return links


# Later CPythons skip the check when one generator resumes another with no builtin between them.
checked = [mapping, passing_on] + [delegating, looping] * (sys.version_info < (3, 13))

for link in delegating, looping, mapping, passing_on:
    for length in 20, 300 if link in checked else 40:
        links = chain(link, length)
        try:
            outcome = links[-1].throw(KeyError) if link is passing_on else next(links[-1])
        except (RecursionError, KeyError) as error:
            outcome = type(error).__name__
        print(link.__name__, length, outcome, links[-1].gi_frame is None, links[1].gi_suspended)

# The generator for which there was no room has ended, and those inside it are as they were.
links = chain(mapping, 300)
try:
    next(links[-1])
except RecursionError:
    print(sum(link.gi_frame is None for link in links))
