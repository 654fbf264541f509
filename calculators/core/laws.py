"""The laws of a single unit's life."""

import math
from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from scipy import special

from calculators.core import logs
from calculators.core.life import Curves, Life
from calculators.core.logs import Array
from calculators.core.refusal import Refusal
from calculators.core.special import gamma_curves

SMALLEST, LARGEST = 1e-30, 1e30
WEIBULL_SHAPES = (0.02, 1e6)
WEIBULL_CVS = (1e-5, 1e6)
GAMMA_SHAPES = (1e-3, 1e16)
LOGNORMAL_MUS = (-69.0, 69.0)
LOGNORMAL_SIGMAS = (1e-9, 15.0)
DN_CVS = (1e-9, 100.0)
# How many sigma0 below zero the parent of a truncated normal law may be centred.
DEEPEST_TRUNCATION = 30

_LOG_ROOT_TAU = math.log(2 * math.pi) / 2
_ROOT_TWO = math.sqrt(2)


def _check(name: str, value: float, low: float = SMALLEST, high: float = LARGEST) -> None:
    if low > 0 >= value:
        raise Refusal("“%(name)s” must be greater than zero.", name=name)
    if not low <= value <= high:
        raise Refusal("“%(name)s” must be from %(low)s to %(high)s.", name=name, low=f"{low:g}", high=f"{high:g}")


def _mills(z: Array) -> Array:
    """Φ(−z) / φ(z)."""
    return math.sqrt(math.pi / 2) * special.erfcx(z / _ROOT_TWO)


def _normal_curves(z: Array, log_pace: Array | float) -> Curves:
    """A life for which z is standard normal and grows in time at the given pace."""
    log_p, log_f = special.log_ndtr(-z), log_pace - z * z / 2 - _LOG_ROOT_TAU
    log_hazard = log_f - log_p
    if (z > 30).any():
        log_hazard = np.where(z > 30, log_pace - np.log(_mills(z)), log_hazard)
    return Curves(log_p, special.log_ndtr(z), log_f, log_hazard)


@dataclass(frozen=True)
class Law(Life):
    keyword: ClassVar[str]
    parameter_names: ClassVar[tuple[str, ...]]

    if TYPE_CHECKING:  # Normal has it as a field, which a real property here would block.

        @property
        def sd(self) -> float: ...

    @property
    def parameters(self) -> dict[str, float]:
        """Named as in the law's first form in the notation."""
        _label, *values = astuple(self)
        return dict(zip(self.parameter_names, values, strict=True))

    @property
    def timed(self) -> bool:
        return True

    @property
    def time_scales(self) -> tuple[float, float]:
        return self.area, self.area

    @property
    def peaks(self) -> frozenset[float]:
        return frozenset([self.mean] if self.sd < 0.1 * self.mean else [])


@dataclass(frozen=True)
class Fixed(Law):
    """A unit that either works for ever or has failed from the start."""

    p: float
    keyword = "fixed"
    parameter_names = ("p",)

    def __post_init__(self) -> None:
        if not 0 <= self.p <= 1:
            raise Refusal("A probability must be from 0 to 1.")

    def evaluate(self, t: Array) -> Curves:
        values = np.log(self.p), np.log1p(-self.p), -np.inf
        return Curves.from_density(*(np.full(t.shape, value) for value in values))

    @property
    def timed(self) -> bool:
        return False

    @property
    def fixed_inside(self) -> bool:
        return True

    @property
    def immortal(self) -> bool:
        return self.p > 0

    @property
    def support(self) -> tuple[float, float]:
        return math.inf if self.p == 1 else 0.0, self.closed_mean

    @property
    def peaks(self) -> frozenset[float]:
        return frozenset()

    @property
    def closed_mean(self) -> float:
        return math.inf if self.p else 0.0


@dataclass(frozen=True)
class PowerLaw(Law):
    """A law with P = exp(−(t / scale) ** shape)."""

    @property
    def shape_and_scale(self) -> tuple[float, float]:
        raise NotImplementedError

    def evaluate(self, t: Array) -> Curves:
        shape, scale = self.shape_and_scale
        log_age = np.log(t / scale)
        growth = np.zeros(t.shape) if shape == 1 else (shape - 1) * log_age
        return Curves.from_exposure(shape * log_age, math.log(shape / scale) + growth)

    def log_reliability(self, t: Array) -> Array:
        shape, scale = self.shape_and_scale
        return -((t / scale) ** shape)

    @property
    def constant_rate(self) -> float | None:
        shape, scale = self.shape_and_scale
        return 1 / scale if shape == 1 else None

    @property
    def closed_mean(self) -> float:
        shape, scale = self.shape_and_scale
        return scale * math.gamma(1 + 1 / shape)

    @property
    def sd(self) -> float:
        return self.mean * _weibull_cv(self.shape_and_scale[0])


def _weibull_cv(shape: float) -> float:
    x = 1 / shape
    if x < 1e-3:  # The two logarithms of Γ cancel, so their series is used.
        spread = sum((-x) ** n * (2**n - 2) / n * float(special.zeta(n)) for n in range(2, 7))
    else:
        spread = math.lgamma(1 + 2 * x) - 2 * math.lgamma(1 + x)
    return math.sqrt(math.expm1(spread))


@dataclass(frozen=True)
class Exponential(PowerLaw):
    rate: float
    keyword = "exp"
    parameter_names = ("rate",)

    def __post_init__(self) -> None:
        _check("rate", self.rate)

    @classmethod
    def from_mean(cls, mean: float) -> "Exponential":
        _check("mean", mean)
        return cls(min(max(1 / mean, SMALLEST), LARGEST))

    @property
    def shape_and_scale(self) -> tuple[float, float]:
        return 1.0, 1 / self.rate

    @property
    def constant_rate(self) -> float:
        return self.rate


@dataclass(frozen=True)
class Rayleigh(PowerLaw):
    mean_life: float
    keyword = "rayleigh"
    parameter_names = ("mean",)

    def __post_init__(self) -> None:
        _check("mean", self.mean_life)

    @property
    def shape_and_scale(self) -> tuple[float, float]:
        return 2.0, 2 * self.mean_life / math.sqrt(math.pi)

    @property
    def closed_mean(self) -> float:
        return self.mean_life


@dataclass(frozen=True)
class Weibull(PowerLaw):
    shape: float
    scale: float
    keyword = "weibull"
    parameter_names = ("shape", "scale")

    def __post_init__(self) -> None:
        _check("shape", self.shape, *WEIBULL_SHAPES)
        _check("scale", self.scale)

    @classmethod
    def from_mean(cls, mean: float, cv: float) -> "Weibull":
        _check("mean", mean)
        _check("cv", cv, *WEIBULL_CVS)
        low, high = WEIBULL_SHAPES
        for _ in range(60):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if _weibull_cv(middle) > cv else (low, middle)
        shape = 1.0 if cv == 1 else high
        return cls(shape, mean / math.gamma(1 + 1 / shape))

    @property
    def shape_and_scale(self) -> tuple[float, float]:
        return self.shape, self.scale


@dataclass(frozen=True)
class Normal(Law):
    """The plain normal law. Inside a block, its mass below zero is a failure at t = 0."""

    mean_life: float
    sd: float
    keyword = "normal"
    parameter_names = ("mean", "sd")

    def __post_init__(self) -> None:
        _check("mean", self.mean_life)
        _check("sd", self.sd)

    def evaluate(self, t: Array) -> Curves:
        return _normal_curves((t - self.mean_life) / self.sd, -math.log(self.sd))

    @property
    def mass_below_zero(self) -> float:
        return float(special.ndtr(-self.mean_life / self.sd))

    @property
    def closed_mean(self) -> float:
        return self.mean_life

    @property
    def area(self) -> float:
        z = self.mean_life / self.sd
        return self.mean_life * (1 - self.mass_below_zero) + self.sd * math.exp(-z * z / 2 - _LOG_ROOT_TAU)


@dataclass(frozen=True)
class TruncatedNormal(Law):
    m0: float
    sigma0: float
    keyword = "truncnormal"
    parameter_names = ("m0", "sigma0")

    def __post_init__(self) -> None:
        _check("sigma0", self.sigma0)
        _check("m0", self.m0, -DEEPEST_TRUNCATION * self.sigma0)

    def evaluate(self, t: Array) -> Curves:
        start, step = -self.m0 / self.sigma0, t / self.sigma0
        parent = _normal_curves((t - self.m0) / self.sigma0, -math.log(self.sigma0))
        log_kept, log_cut = special.log_ndtr(-start), special.log_ndtr(start)
        log_p = np.minimum(parent.log_p - log_kept, 0.0)
        if start < 0:
            log_q = parent.log_q + logs.complement(np.minimum(log_cut - parent.log_q, 0.0)) - log_kept
        else:
            log_q = logs.complement(log_p)
        # Just after zero the differences cancel, so the density is integrated about the midpoint instead.
        middle = start + step / 2
        short = np.log(step) - middle**2 / 2 - _LOG_ROOT_TAU + np.log1p(step**2 * (middle**2 - 1) / 24) - log_kept
        log_q = np.where(step * (1 + abs(start)) < 5e-3, short, log_q)
        return Curves(*logs.reconcile(log_p, log_q), parent.log_f - log_kept, parent.log_hazard)

    @property
    def _shift(self) -> float:
        """How far truncation moves the mean, in units of sigma0."""
        return math.sqrt(2 / math.pi) / float(special.erfcx(-self.m0 / self.sigma0 / _ROOT_TWO))

    @property
    def closed_mean(self) -> float:
        return self.m0 + self.sigma0 * self._shift

    @property
    def sd(self) -> float:
        return self.sigma0 * math.sqrt(1 - self._shift * self.mean / self.sigma0)


@dataclass(frozen=True)
class Uniform(Law):
    low: float
    high: float
    keyword = "uniform"
    parameter_names = ("low", "high")

    def __post_init__(self) -> None:
        _check("low", self.low, 0)
        _check("high", self.high)
        if self.high <= self.low:
            raise Refusal("“high” must be greater than “low”.")

    def evaluate(self, t: Array) -> Curves:
        width, inside = self.high - self.low, np.clip(t, self.low, self.high)
        log_f = np.where((t >= self.low) & (t < self.high), -math.log(width), -np.inf)
        log_p, log_q = np.log((self.high - inside) / width), np.log((inside - self.low) / width)
        return Curves.from_density(*logs.reconcile(log_p, log_q), log_f)

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def kinks(self) -> frozenset[float]:
        return frozenset(self.support)

    @property
    def closed_mean(self) -> float:
        return (self.low + self.high) / 2

    @property
    def sd(self) -> float:
        return (self.high - self.low) / math.sqrt(12)


@dataclass(frozen=True)
class Gamma(Law):
    shape: float
    scale: float
    keyword = "gamma"
    parameter_names = ("shape", "scale")

    def __post_init__(self) -> None:
        _check("shape", self.shape, *GAMMA_SHAPES)
        _check("scale", self.scale)

    def evaluate(self, t: Array) -> Curves:
        unit, log_scale = gamma_curves(self.shape, np.minimum(t / self.scale, 1e300)), math.log(self.scale)
        return Curves(unit.log_p, unit.log_q, unit.log_f - log_scale, unit.log_hazard - log_scale)

    @property
    def constant_rate(self) -> float | None:
        return 1 / self.scale if self.shape == 1 else None

    @property
    def closed_mean(self) -> float:
        return self.shape * self.scale

    @property
    def sd(self) -> float:
        return math.sqrt(self.shape) * self.scale


@dataclass(frozen=True)
class Lognormal(Law):
    mu: float
    sigma: float
    keyword = "lognormal"
    parameter_names = ("mu", "sigma")

    def __post_init__(self) -> None:
        _check("mu", self.mu, *LOGNORMAL_MUS)
        _check("sigma", self.sigma, *LOGNORMAL_SIGMAS)

    def evaluate(self, t: Array) -> Curves:
        log_t = np.log(t)
        return _normal_curves((log_t - self.mu) / self.sigma, np.where(t > 0, -log_t, 0.0) - math.log(self.sigma))

    @property
    def closed_mean(self) -> float:
        return math.exp(self.mu + self.sigma**2 / 2)

    @property
    def sd(self) -> float:
        return self.mean * math.sqrt(math.expm1(self.sigma**2))


@dataclass(frozen=True)
class DN(Law):
    """The inverse Gaussian law."""

    mean_life: float
    cv: float
    keyword = "dn"
    parameter_names = ("mean", "cv")

    def __post_init__(self) -> None:
        _check("mean", self.mean_life)
        _check("cv", self.cv, *DN_CVS)

    def evaluate(self, t: Array) -> Curves:
        x = np.minimum(t / self.mean_life, 1e280)
        spread = self.cv * np.sqrt(x)
        a, b, gap = (x - 1) / spread, (x + 1) / spread, 2 / spread
        log_bell = -a * a / 2 - _LOG_ROOT_TAU
        log_pace = np.where(x > 0, -np.log(spread) - np.log(t), 0.0)
        # With Mills' ratio M, Q = φ(a)·(M(−a) + M(b)) and P = φ(a)·(M(a) − M(b)): exp(2 / cv²) never appears.
        near, far = _mills(np.abs(a)), _mills(b)
        log_difference = np.log(near - far)
        if (a > 100).any():  # The difference cancels, so it is taken term by term from M's asymptotic series.
            r, s = 1 / a, 1 / b
            correction = 3 * (r**4 + r**3 * s + r**2 * s**2 + r * s**3 + s**4) - (r * r + r * s + s * s)
            log_difference = np.where(a > 100, np.log(gap * r) + np.log(s) + np.log1p(correction), log_difference)
        log_tail = log_bell + np.where(a < 0, np.log(near + far), log_difference)
        log_rest = logs.complement(log_tail)
        log_p, log_q = np.where(a < 0, log_rest, log_tail), np.where(a < 0, log_tail, log_rest)
        log_f = log_bell + log_pace
        return Curves(log_p, log_q, log_f, np.where(a < 0, log_f - log_p, log_pace - log_difference))

    @property
    def closed_mean(self) -> float:
        return self.mean_life

    @property
    def sd(self) -> float:
        return self.cv * self.mean_life
