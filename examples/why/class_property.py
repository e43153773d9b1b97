class Shape:
    @classmethod
    @property
    def sides(cls):
        return 4


Shape.sides
