"""Searching and comparing long arrays, and reading records through a part of a buffer."""

import array
import struct

numbers = array.array("h", range(600))
print([numbers.index(n) for n in (0, 255, 256, 599)], 599 in numbers, 600 in numbers, 2.0 in numbers)
for bounds in (300,), (301,), (-300,), (0, 300), (0, -299), (-(2**70), 2**70), (2**70,):
    try:
        print(numbers.index(300, *bounds))
    except ValueError as error:
        print(error)
numbers.remove(513)
print(numbers[511:515], numbers == numbers[:1], numbers > numbers[:-1], numbers[:2] < numbers, numbers[:0] >= numbers)

part = memoryview(numbers)[100:110]
print(struct.unpack_from("h", part), struct.unpack_from("h", part, 4), struct.Struct("h").unpack_from(part, -2))
for source, offset in (part, 19), (part, -22), (part[::2], 0):
    try:
        struct.unpack_from("h", source, offset)
    except (struct.error, BufferError) as error:
        print(error)
