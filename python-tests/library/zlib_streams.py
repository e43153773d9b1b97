"""zlib. Compressed bytes are not printed, since a CPython that is built on zlib-ng has others."""

import zlib

TEXT = b"".join(b"line %d of the text\n" % n for n in range(300))
PACKED = zlib.compress(TEXT)


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


print(zlib.adler32(TEXT), zlib.adler32(b"b", zlib.adler32(b"a")), zlib.crc32(memoryview(TEXT), -1))
print(zlib.decompress(bytes.fromhex("789ccb48cdc9c90700062c0215")), zlib.compress(b"hi", 0))
for wbits, reading in [(9, 0), (-15, -15), (31, 31), (31, 47), (15, 47)]:
    print(zlib.decompress(zlib.compress(TEXT, wbits=wbits), reading) == TEXT)
for data, wbits in [(PACKED[:-1], 15), (b"junk", 15), (PACKED[:-1] + b"?", 15), (PACKED, 9), (b"", 3)]:
    attempt(lambda: zlib.decompress(data, wbits))

packer = zlib.compressobj(9, zlib.DEFLATED, 15, 9, zlib.Z_FILTERED)
start = packer.compress(TEXT) + packer.flush(zlib.Z_SYNC_FLUSH)
print(start[-4:], zlib.decompressobj().decompress(start) == TEXT)
for stream, ending in [(packer.copy(), b"one"), (packer, b"two")]:
    print(zlib.decompress(start + stream.compress(ending) + stream.flush())[-8:])
attempt(packer.flush)
attempt(lambda: packer.compress(b"late"))
attempt(lambda: zlib.compressobj(10))
attempt(lambda: zlib.compress(b"", 10))

reader = zlib.decompressobj()
print(reader.decompress(PACKED + b"after", 6), bool(reader.unconsumed_tail), reader.eof)
twin = reader.copy()
print(len(reader.decompress(reader.unconsumed_tail)), reader.unused_data)
print(reader.decompress(b"wards"), reader.unused_data, reader.eof, len(twin.flush()), twin.eof)
attempt(lambda: reader.decompress(b"", -1))

for wbits in [15, -15]:
    packer = zlib.compressobj(wbits=wbits, zdict=TEXT)
    data = packer.compress(TEXT[:40]) + packer.flush()
    attempt(lambda: zlib.decompressobj(wbits, TEXT).decompress(data))
    attempt(lambda: zlib.decompressobj(wbits, b"other").decompress(data))
    attempt(lambda: zlib.decompressobj(wbits).decompress(data))

if hasattr(zlib, "_ZlibDecompressor"):
    reader = zlib._ZlibDecompressor()
    print(reader.decompress(bytearray(PACKED + b"after"), 6), reader.needs_input)
    print(len(reader.decompress(b"!")), reader.eof, reader.unused_data)
    attempt(lambda: reader.decompress(b""))
