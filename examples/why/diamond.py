class A:
    def who(self):
        return "A"


class B(A):
    def who(self):
        return super().who()


class C(A):
    def who(self):
        return "C"


class D(B, C):
    pass


D().who()
