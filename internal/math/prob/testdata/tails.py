"""Writes tails.json: natural logs of both tails, from mpmath at 60 digits.

    python3 tails.py > tails.json
"""
import json
from mpmath import mp, mpf, erfc, exp, inf, log, log1p, loggamma, quad, sqrt

mp.dps = 60
rows = []


def add(law, args, left, right):
    rows.append({"law": law, "args": args, "left": float(left), "right": float(right)})


def gamma_tails(x, a):
    """Integrates the density, scaled by its value at x, over the smaller tail."""
    x, a = mpf(x), mpf(a)
    scale = 1 / max(abs((a - 1) / x - 1), 1 / sqrt(a))
    steps = [scale * 2**i for i in range(-2, 9)]
    span = [x] + [x + s for s in steps] + [inf] if x > a else [0] + [x - s for s in steps[::-1] if s < x] + [x]
    area = quad(lambda u: exp((a - 1) * log(u * scale / x) - (u * scale - x)), [t / scale for t in span]) * scale
    tail = (a - 1) * log(x) - x - loggamma(a) + log(area)
    return (log1p(-exp(tail)), tail) if x > a else (tail, log1p(-exp(tail)))


def beta_tails(x, a, b):
    """Does the same for two large shapes."""
    x, a, b = mpf(x), mpf(a), mpf(b)
    sd, up = sqrt(a * b / (a + b) ** 3), x > a / (a + b)
    density = lambda t: (a - 1) * log(t) + (b - 1) * log1p(-t)
    span = [x] + [t for t in (x + (sd if up else -sd) * 2**i for i in range(-5, 5)) if 0 < t < 1]
    area = abs(quad(lambda t: exp(density(t) - density(x)), span))
    tail = density(x) + loggamma(a + b) - loggamma(a) - loggamma(b) + log(area)
    return (log1p(-exp(tail)), tail) if up else (tail, log1p(-exp(tail)))


def binomial_tails(k, n, p):
    """Sums the masses outwards from k."""
    p = mpf(p)
    mass = lambda j: exp(loggamma(n + 1) - loggamma(j + 1) - loggamma(n - j + 1) + j * log(p) + (n - j) * log1p(-p))
    up, beyond = k >= n * p, mpf(0)
    for j in range(k + 1, n + 1) if up else range(k - 1, -1, -1):
        term = mass(j)
        beyond += term
        if term < beyond * mpf(10) ** -25:
            break
    near, far = log1p(-beyond), log(beyond + mass(k))
    return (near, far) if up else (far, near)


for z in [0, 0.5, -1, 6.4, -9, 29.9, 30.1, -37, 40, -150, 1e4]:
    small = erfc(abs(mpf(z)) / sqrt(2)) / 2
    add("normal", [z], *((log1p(-small), log(small)) if z > 0 else (log(small), log1p(-small))))
for df in [1, 2, 7, 100, 399, 1115, 20000, 99999, 2**24 - 1, 4e9]:
    sd = (2 * df) ** 0.5
    for x in [df + z * sd for z in (-37, -6, -1, 0.01, 1, 7, 37, 300)] + [df / 100, df + 1300, df * 1e5]:
        if x > 0:
            add("chisquare", [x, df], *gamma_tails(x / 2, df / 2))
for k, mean in [(1, 1e-3), (33, 27.1), (1, 27.1), (300, 27.1), (4998825, 27.1), (2888, 2909.25), (900, 2909.25),
                (10**7 + 9000, 1e7), (10**7 - 110000, 1e7)]:
    add("poisson", [k, mean], gamma_tails(mean, k + 1)[1], gamma_tails(mean, k)[0])
for k, n, p in [(0, 10, 0.5), (5, 10, 0.5), (10, 10, 0.3), (3, 256, 0.125), (200, 256, 0.125), (500, 1000, 0.5),
                (518000, 10**6, 0.5), (499000, 10**6, 0.5), (40, 10**9, 1e-9)]:
    add("binomial", [k, n, p], *binomial_tails(k, n, p))
for k, mean in [(10**9 + z * 31623, 1e9) for z in (-40, -3, 0, 1, 9)]:
    add("poisson", [k, mean], gamma_tails(mean, k + 1)[1], gamma_tails(mean, k)[0])
for a in [10001, 1e5, 1e9]:
    for x in [a * f for f in (0.76, 0.78, 0.99, 1, 1.26, 1.28)]:
        add("chisquare", [2 * x, 2 * a], *gamma_tails(x, a))
for a, b in [(999, 5000), (1000, 1000), (1000, 1e9), (1e9, 2000), (3e4, 7e4), (5e8, 5e8), (3e8, 7e8)]:
    mean, sd = a / (a + b), (a * b / (a + b) ** 3) ** 0.5
    for z in (-25, -7, -0.5, 0, 0.01, 2, 8, 25):
        add("beta", [mean + z * sd, a, b], *beta_tails(mean + z * sd, a, b))
print("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]")
