class Box:
    size = 3

    def area(self):
        return size * size

Box().area()
