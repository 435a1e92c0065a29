"""Writes anderson.json: natural logs of tails of the Anderson-Darling statistic.

    python3 anderson.py > anderson.json

None of these methods is the one that makes the table. Each row has its own error:
the standard deviation of a simulation, or 0.
"""
import json
import numpy as np
from mpmath import mp, mpf, exp, invertlaplace, log, pi, sqrt
from scipy import integrate, optimize
from scipy.special import expit, gammaln, logsumexp

rng = np.random.default_rng(1)
rows = []


def add(n, a2, side, tail, error=0):
    rows.append({"n": n, "a2": float(a2), "side": side, "log": float(tail), "error": float(error)})


def statistic(log_u, log_rest):
    """Takes the logs of u and 1 - u for sorted samples, one a row."""
    n = log_u.shape[-1]
    c = (np.arange(n) + 0.5) / n
    return -n - 2 * (log_u @ c + log_rest @ (1 - c))


def limit(x):
    """Talbot's inversion of the limiting law's transform, which has a closed form."""
    mp.dps = 60

    def transform(s):
        # The square root of 2 pi s / cos(pi/2 sqrt(1 - 8s)), kept on one branch.
        r = sqrt(8 * s - 1) * pi / 2
        return sqrt(4 * pi) / sqrt(s) * exp(-r / 2) / sqrt(1 + exp(-2 * r))

    return invertlaplace(transform, mpf(x), method="talbot", degree=200)


def two_above(x):
    """The right tail for n = 2. Given the greater logit, the lesser has two roots."""
    term = lambda z, c: 2 * (np.logaddexp(0, z) - c * z)
    best = -np.log(3)

    def given(z):
        room = x + 2 - term(z, 0.75)
        if room <= term(best, 0.25):
            return expit(z)
        low, high = (optimize.brentq(lambda t: term(t, 0.25) - room, best, end) for end in (-500, 500))
        return expit(min(low, z)) + (expit(-high) - expit(-z) if high < z else 0)

    cuts = np.linspace(-x - 25, x + 25, 300)
    return 2 * sum(integrate.quad(lambda z: given(z) * expit(z) * expit(-z), a, b, epsabs=0, epsrel=1e-7)[0]
                   for a, b in zip(cuts, cuts[1:]))


def estimate(n, x, side, log_weights, draws):
    mean = logsumexp(log_weights) - np.log(draws)
    add(n, x, side, mean, np.sqrt((np.exp(logsumexp(2 * log_weights) - 2 * mean) / draws - 1) / draws))


def body(n, draws):
    """Plain simulation."""
    values = []
    for _ in range(draws // 20000):
        u = np.sort(rng.random((20000, n)))
        values.append(statistic(np.log(u), np.log1p(-u)))
    values = np.concatenate(values)
    for x in (0.27, 0.5, 1, 2.5):
        p = np.mean(values >= x)
        add(n, x, "right", np.log(p), np.sqrt((1 - p) / p / draws))


def far_right(n, x, draws=20000):
    """Importance sampling: all the logits are shifted, by an amount drawn from a list."""
    shifts = np.linspace(0, np.sqrt(8 * x / n) + 1.2 * x / n, 30)
    z = np.sort(rng.logistic(size=(draws, n))) - rng.choice(shifts, (draws, 1))
    log_u, log_rest = -np.logaddexp(0, -z), -np.logaddexp(0, z)
    ratios = [n * d - 2 * np.log1p(np.expm1(d) * u).sum(1) for u in (np.exp(log_u), np.exp(log_rest)) for d in shifts]
    weights = np.log(len(ratios)) - logsumexp(ratios, axis=0)
    estimate(n, x, "right", weights[statistic(log_u, log_rest) >= x], draws)


def far_left(n, y, draws=40000):
    """Importance sampling at y above the least value. The numbers are a Gaussian
    chain around their best places, as for a Brownian bridge tilted by the statistic."""
    c = (np.arange(n) + 0.5) / n
    x = statistic(np.log(c), np.log1p(-c)) + y
    bridge = np.linalg.inv((np.minimum.outer(c, c) - np.outer(c, c)) / n)
    cost = np.diag(1 / (c * (1 - c)))
    precision = lambda t: bridge / 2 + np.exp(t) * cost
    tilt = optimize.brentq(lambda t: np.trace(np.linalg.solve(precision(t), cost)) - y, -5, 60)
    factor = np.linalg.cholesky(np.linalg.inv(precision(tilt)))
    z = rng.standard_normal((draws, n))
    u = c + z @ factor.T
    inside = (np.diff(u, prepend=0, append=1) > 0).all(1)
    u, z = u[inside], z[inside]
    weights = gammaln(n + 1) + n / 2 * np.log(2 * np.pi) + np.log(np.diag(factor)).sum() + (z * z).sum(1) / 2
    estimate(n, x, "left", weights[statistic(np.log(u), np.log1p(-u)) <= x], draws)


for x in (0.02, 0.05, 0.2, 0.5, 0.99):
    add(10**12, x, "left", log(limit(x)))
for x in (1.01, 2.5, 6, 22, 60):
    add(10**12, x, "right", log(1 - limit(x)))
for x in (0.2495, 0.26, 0.3, 0.4, 0.55, 0.7, 1, 2, 5, 22, 60, 100):
    add(2, x, "right", np.log(two_above(x)))
for n in (3, 4, 5, 9, 14, 30):
    body(n, 4000000 if n < 9 else 1000000)
for n in (3, 5, 9, 30, 100, 300):
    for x in (22, 60, 200):
        far_right(n, x)
for n, ys in {2: (1e-10, 1e-3), 3: (1e-7, 1e-2), 5: (1e-4, 1e-2), 9: (1e-3, 0.03), 14: (1e-4, 0.004, 0.03),
              30: (1e-5, 0.002, 0.015, 0.05), 40: (0.004, 0.02), 100: (1e-4, 0.003, 0.01)}.items():
    for y in ys:
        far_left(n, y, 200000 if n > 14 else 40000)
print("[\n" + ",\n".join(json.dumps(row) for row in rows) + "\n]")
