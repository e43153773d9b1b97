"""An error in the iterator underneath ends some of the iterators of itertools, and not others."""

from itertools import accumulate, chain, islice, pairwise, zip_longest

for make in (
    lambda source: islice(source, 9),
    lambda source: islice(source, 2, None),
    lambda source: zip_longest("abcde", source),
    pairwise,
    accumulate,
    chain,
):
    source = map(int, "1x234")
    items = make(source)
    try:
        list(items)
    except ValueError as error:
        print(error)
    print(list(items), list(source))
