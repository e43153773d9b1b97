class Point:
    y = 0

    @property
    def x(self):
        return "from the property"


p = Point()
p.__dict__.update(x="from the field", y="from the field")
p.x, p.y
