"""Spheres, shadows and reflections: operators on small objects, and floats."""

import math

SCALE = 1


class Vector:
    __slots__ = ("x", "y", "z")

    def __init__(self, x, y, z):
        self.x, self.y, self.z = x, y, z

    def __add__(self, other):
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other):
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def __mul__(self, factor):
        return Vector(self.x * factor, self.y * factor, self.z * factor)

    __rmul__ = __mul__

    def dot(self, other):
        return self.x * other.x + self.y * other.y + self.z * other.z

    @property
    def unit(self):
        return self * (1 / math.sqrt(self.dot(self)))


class Sphere:
    def __init__(self, centre, radius, shine=0.3):
        self.centre, self.radius, self.shine = centre, radius, shine

    def distance(self, origin, direction):
        offset = self.centre - origin
        along = offset.dot(direction)
        square = self.radius**2 - offset.dot(offset) + along * along
        return along - math.sqrt(square) if square >= 0 else None


SCENE = [Sphere(Vector(i - 2.5, math.sin(i), 6 + i % 2), 0.6) for i in range(6)]
SCENE.append(Sphere(Vector(0, -1002, 0), 1000, shine=0.1))
LIGHT = Vector(5, 8, -2)


def nearest(origin, direction):
    hits = [(d, i) for i, s in enumerate(SCENE) if (d := s.distance(origin, direction)) is not None and d > 1e-6]
    return min(hits, default=None)


def shade(origin, direction, depth=0):
    hit = nearest(origin, direction)
    if hit is None:
        return 0.1
    sphere, point = SCENE[hit[1]], origin + hit[0] * direction
    normal, light = (point - sphere.centre).unit, (LIGHT - point).unit
    value = 0.0 if nearest(point, light) else max(0.0, normal.dot(light))
    if depth < 2:
        value += sphere.shine * shade(point, direction - normal * (2 * direction.dot(normal)), depth + 1)
    return value


total = 0
for y in range(100 * SCALE):
    for x in range(120):
        total += int(255 * min(1.0, shade(Vector(0, 0, 0), Vector(x / 120 - 0.5, 0.5 - y / 100 / SCALE, 1).unit)))
print(total)
