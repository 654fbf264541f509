"""Independent routes to the core's numbers, in high precision."""

import mpmath
import numpy as np

from calculators.core import laws

mp = mpmath.mp.clone()
mp.dps = 80

LEVELS = [1e-20, 1e-14, 1e-9, 1e-5, 1e-2, 0.2, 0.5]


def close(found, expected, rel=1e-6):
    np.testing.assert_allclose(found, np.array(expected, dtype=float), rtol=rel, atol=0, equal_nan=False)


def times_across(life):
    """Times from Q = 1e-20 to P = 1e-20."""
    with np.errstate(all="ignore"):
        early = [life._time_at(np.log1p(-level)) for level in LEVELS]
    return np.array([t for t in early + [life.time_at(level) for level in LEVELS] if 1e-250 < t < life.support[1]])


def failure(law, t):
    """Q(t), by the textbook formula."""
    t, (a, b, *_) = mp.mpf(t), [*map(mp.mpf, law.parameters.values()), None]
    match law:
        case laws.Exponential():
            return -mp.expm1(-a * t)
        case laws.Rayleigh():
            return -mp.expm1(-mp.pi * t**2 / (4 * a**2))
        case laws.Weibull():
            return -mp.expm1(-((t / b) ** a))
        case laws.Normal():
            return mp.ncdf((t - a) / b)
        case laws.TruncatedNormal():
            return 1 - mp.ncdf((a - t) / b) / mp.ncdf(a / b)
        case laws.Uniform():
            return min(max((t - a) / (b - a), 0), 1)
        case laws.Gamma():
            return 1 - mp.gammainc(a, t / b, regularized=True)
        case laws.Lognormal():
            return mp.ncdf((mp.log(t) - a) / b)
        case laws.DN():
            spread = b * mp.sqrt(a * t)
            return mp.ncdf((t - a) / spread) + mp.exp(2 / b**2) * mp.ncdf(-(t + a) / spread)


def check_against(life, q_of, times, rel=1e-6):
    """P, Q, f and the hazard of `life` against a high-precision Q(t) and its difference quotient."""
    times = [mp.mpf(float(t)) for t in times]
    step = mp.mpf("1e-30")
    q = [q_of(t) for t in times]
    f = [(q_of(t * (1 + step)) - at) / (t * step) for t, at in zip(times, q, strict=True)]
    curves = life.curves([float(t) for t in times])
    close(curves.Q, q, rel)
    close(curves.P, [1 - at for at in q], rel)
    close(curves.f, f, rel)
    close(curves.hazard, [density / (1 - at) for density, at in zip(f, q, strict=True)], rel)


def clear_times(life):
    """Nearer the ends of the support, the rounding of t itself shows."""
    low, high = life.support
    return np.array([t for t in times_across(life) if min(t - low, high - t) > 1e-7 * t])


def check_same(found, expected):
    times = clear_times(expected)
    for index in "P", "Q", "f", "hazard":
        close(getattr(found.curves(times), index), getattr(expected.curves(times), index), 2e-7)
