# In a class, a name that starts with two underscores gets the name of the class.
class _Shape:
    __count: int = 1
    __special__ = 2

    def __area(self, __side=2, *, __unit: str = "m"):
        self.__last = __side
        self.__last *= __side
        return sorted(locals()), dict(__key=1)

    def call(self):
        global __made
        __made = self.__area()
        return [self.__last for _ in "a"]

    class __Inner:
        __deep = 3


class __:
    __plain = 4


shape = _Shape()
print([name for name in vars(_Shape) if "Shape" in name], _Shape.__annotations__)
print(shape.call(), vars(shape), _Shape__made)
area = _Shape._Shape__area
print(area.__name__, area.__qualname__, area.__kwdefaults__, area.__annotations__)
print(_Shape._Shape__Inner.__qualname__, _Shape._Shape__Inner._Inner__deep, __.__plain)
