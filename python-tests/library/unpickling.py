"""What the unpickler makes of old, odd and damaged pickles, and how it reads files."""
import io
import pickle


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


class Old:
    def __repr__(self):
        return f"Old({vars(self)})"


for data in (
    b"I01\n.", b"I-12\n.", b"L5L\n.", b"F1e3\n.", b"S'a\\n'\n.", b"U\x02ab.", b"V\\u20ac\n.",
    b"(I1\nI2\nd.", b"K\x012\x86.", b"K\x01(0.", b"]q\x05h\x05\x86.", b"Np7\n0g7\n.",
    b"c__builtin__\nxrange\n(K\x02tR.", b"(i__main__\nOld\n}U\x01aK\x01sb.", b"(c__main__\nOld\no.",
    b"\x8d\x01\0\0\0\0\0\0\0a.", b"\x8b\x01\0\0\0\xff.", b"N.rest",
    b"", b"not a pickle", b"\xff", b"N", b".", b"N(.", b"t.", b"K", b"X\x05\0\0\0ab", b"I1", b"Ix\n.",
    b"Fx\n.", b"Sa\n.", b"U\x01\xe9.", b"h\x00.", b"Np-1\n.", b"\x80\x06.", b"}(Nu.", b"(Nd.", b"Na.",
    b"NNa.", b"}]Ns.", b"\x95\x09\0\0\0\0\0\0\0N.", b"\x95" + b"\xff" * 8, b"\x8b\xff\xff\xff\xff",
    b"N)\x81.", b"NN\x93.", b"NNR.", b"]K\x01b.", b"\x82\x00.", b"\x82\x09.", b"\x8c\x01\xff.",
    b"cbuiltins\nabsent\n.", b"\x80\x04cbuiltins\nint.absent\n.", b"cabsent\nx\n.",
):
    attempt(lambda: pickle.loads(data))
print(pickle.loads(b"U\x01\xe9.", encoding="bytes"), pickle.loads(b"U\x01\xe9.", encoding="latin1"))
attempt(lambda: pickle.loads("N."))
attempt(lambda: pickle.load(b"N."))

# A file is left just after each pickle, whether or not it can peek.
values = [["a", 1.5], b"x" * 300, {"k": (1, 2)}]
data = b"".join(pickle.dumps(value, protocol) for protocol in (0, 3, 4) for value in values)
for file in (io.BytesIO(data), io.BufferedReader(io.BytesIO(data), 64)):
    print([(pickle.load(file) == value, file.tell()) for value in values * 3])
    attempt(lambda: pickle.load(file))


class Restricted(pickle.Unpickler):
    def find_class(self, module, name):
        if name != "complex":
            raise pickle.UnpicklingError(f"{module}.{name} is forbidden")
        return super().find_class(module, name)


attempt(Restricted(io.BytesIO(pickle.dumps(1j))).load)
attempt(Restricted(io.BytesIO(pickle.dumps(len))).load)

reader = pickle.Unpickler(io.BytesIO(b"]q\x00.h\x00."))
print(reader.load() is reader.load(), reader.memo.copy())
attempt(lambda: setattr(reader, "memo", {-1: None}))
attempt(pickle.Unpickler.__new__(pickle.Unpickler).load)
