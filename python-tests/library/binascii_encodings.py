# binascii: bytes as ASCII, and back.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


import binascii

for data in (b"", b"a", b"ab", b"caf\xe9 = x \n.\n", bytes(range(0, 256, 6))):
    for kind in ("base64", "hex", "uu", "qp"):
        text = getattr(binascii, "b2a_" + kind)(data)
        print(text, getattr(binascii, "a2b_" + kind)(text) == data)
    print(binascii.crc32(data), binascii.crc32(data, -1), binascii.crc_hqx(data, 0))
for text in ("YQ", "Y", "Y Q==", "=YQ==", "YQ=a", "é", 5):
    show(binascii.a2b_base64, text)
    show(binascii.a2b_base64, text, strict_mode=True)
show(binascii.a2b_base64, "YQ==YQ==", strict_mode=True)
show(binascii.unhexlify, "abc")
show(binascii.unhexlify, "zz")
print(binascii.hexlify(b"abcde", ":", 2))
