# statistics: averages, spread and the normal distribution.
def show(f, *args, **kwargs):
    try:
        print(repr(f(*args, **kwargs)))
    except Exception as error:
        print(type(error).__name__, error)


import statistics
from fractions import Fraction

data = [2.5, 3.25, 5.5, 11.25, 11.75, 2.5]
for name in "mean fmean geometric_mean harmonic_mean median mode pstdev variance quantiles".split():
    show(getattr(statistics, name), data)
print(statistics.mean([Fraction(1, 3), 1]), statistics.linear_regression(range(6), data))
normal = statistics.NormalDist(100, 15)
print(normal.cdf(130), round(normal.inv_cdf(0.9), 10))
show(statistics.mean, [])
print([f"{normal.inv_cdf(p):.13g}" for p in (1e-300, 0.01, 0.4, 0.999)], type(statistics._normal_dist_inv_cdf))
show(statistics._normal_dist_inv_cdf, 1.0, 0, 1)
show(statistics._normal_dist_inv_cdf, 0.25, 1, 0)
