"""mpmath integrates, finds roots, sums series and solves equations, to forty digits."""

import os

from _rounds import run

os.environ["MPMATH_NOGMPY"] = "1"
from mpmath import mp

mp.dps = 40


def work():
    results = []
    for k in range(1, 3):
        results.append(mp.quad(lambda x: mp.exp(-x * x / k) * mp.cos(x), [0, 2]))
        results.append(mp.findroot(lambda x: x**3 - k * mp.sin(x) - 2, 1.5))
        results.append(mp.nsum(lambda n: 1 / (n * n + k), [1, mp.inf]))
        results += [mp.gamma(mp.mpc(k, 0.5)), mp.zeta(k + 0.5), mp.besselj(k, 7.25), mp.erf(mp.mpf(k) / 3)]
    results.extend(mp.lu_solve(mp.hilbert(12), mp.ones(12, 1)))
    results += mp.polyroots([1, -3, 0, 5, 2, -7])
    return "\n".join(mp.nstr(result, 30) for result in results)


run(work)
