class A:
    def __radd__(self, other):
        return 5


a = A()
1 + a
