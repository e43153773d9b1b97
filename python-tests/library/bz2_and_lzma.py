import _bz2
import _lzma as lzma
import zlib

TEXT = b"".join(b"line %d of the text\n" % n for n in range(300))


def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(type(error).__name__, error)


def packed(packer):
    return packer.compress(TEXT[:99]) + packer.compress(TEXT[99:]) + packer.flush()


CHAIN = [
    {"id": lzma.FILTER_DELTA, "dist": 2},
    {"id": lzma.FILTER_X86, "start_offset": 16},
    {"id": lzma.FILTER_LZMA2, "preset": 1, "lc": 1, "mf": lzma.MF_BT2, "mode": lzma.MODE_NORMAL},
]
RAW = {"format": lzma.FORMAT_RAW, "filters": CHAIN}
for packer, reader in [
    (_bz2.BZ2Compressor(1), _bz2.BZ2Decompressor()),
    (lzma.LZMACompressor(preset=0), lzma.LZMADecompressor()),
    (lzma.LZMACompressor(check=lzma.CHECK_SHA256, filters=CHAIN), lzma.LZMADecompressor(lzma.FORMAT_XZ)),
    (lzma.LZMACompressor(lzma.FORMAT_ALONE, preset=1), lzma.LZMADecompressor()),
    (lzma.LZMACompressor(**RAW), lzma.LZMADecompressor(**RAW)),
]:
    data = packed(packer)
    print(len(data), zlib.crc32(data), getattr(reader, "check", None))
    print(reader.decompress(data[:3]), reader.needs_input)
    print(reader.decompress(data[3:] + b"after", max_length=6), reader.needs_input, reader.eof)
    print(reader.decompress(b"", 3), reader.decompress(b"wards") == TEXT[9:], reader.unused_data)
    print(reader.eof, reader.needs_input, getattr(reader, "check", None))
    attempt(lambda: reader.decompress(b""))
attempt(packer.flush)
attempt(lambda: packer.compress(b""))

XZ = packed(lzma.LZMACompressor(preset=1))
attempt(lambda: _bz2.BZ2Decompressor().decompress(XZ))
attempt(lambda: _bz2.BZ2Compressor(0))
attempt(lambda: lzma.LZMADecompressor().decompress(TEXT))
attempt(lambda: lzma.LZMADecompressor().decompress(XZ[:40] + XZ[41:]))
for limit in [1000_000, 1200_000]:
    attempt(lambda: len(lzma.LZMADecompressor(memlimit=limit).decompress(XZ)))
for options in [
    {"format": 9}, {"check": 2}, {"preset": 10}, {"preset": -1}, {"format": lzma.FORMAT_RAW},
    {"filters": [{}]}, {"filters": [{"id": 99}]}, {"filters": CHAIN[:1]}, {"filters": CHAIN * 2},
    {"filters": [{"id": lzma.FILTER_LZMA2, "size": 1}]}, {"format": lzma.FORMAT_ALONE, "filters": CHAIN},
]:
    attempt(lambda: lzma.LZMACompressor(**options))
for filter in [*CHAIN, {"id": lzma.FILTER_LZMA1, "pb": 1}]:
    properties = lzma._encode_filter_properties(filter)
    print(properties, lzma._decode_filter_properties(filter["id"], properties))
