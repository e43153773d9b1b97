import hashlib
import hmac


def attempt(action):
    try:
        print(action())
    except (TypeError, ValueError) as error:
        print(type(error).__name__, error)


print(hashlib.pbkdf2_hmac("sha1", b"password", b"salt", 3, 25).hex())
print(hashlib.pbkdf2_hmac("SHA-512", b"long" * 40, b"", 2).hex())
print(hashlib.scrypt(b"password", salt=b"salt", n=8, r=2, p=2, dklen=20).hex())
attempt(lambda: hashlib.pbkdf2_hmac("sha1", b"", b"", 0))
attempt(lambda: hashlib.scrypt(b"", salt=b"", n=3, r=1, p=1))
attempt(lambda: hashlib.new("unheard of"))

code = hmac.new(b"key", b"a", hashlib.sha256)
twin = code.copy()
code.update(b"b")
print(code.name, code.block_size, code.hexdigest(), twin.digest() == hmac.digest(b"key", b"a", "sha256"))
print(type(hashlib.md5()), type(hashlib.shake_128()), hashlib.new("sha512_224", b"a").hexdigest())
