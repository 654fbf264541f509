import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from calculators.core import laws
from calculators.core.blocks import Part, k_of_n, parallel, series
from calculators.core.quadrature import integrate
from calculators.core.standby import standby
from calculators.notation import parse, write
from tests.calculators.core.reference import close

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=30)
scale = st.floats(-1, 4).map(lambda power: 10**power)
shape = st.floats(0.3, 6)
law = st.one_of(
    st.builds(laws.Exponential.from_mean, scale),
    st.builds(laws.Rayleigh, scale),
    st.builds(laws.Weibull, shape, scale),
    st.builds(laws.Normal, scale, scale),
    st.builds(laws.TruncatedNormal, scale, scale),
    st.builds(lambda low, width: laws.Uniform(low, low + width), scale, scale),
    st.builds(laws.Gamma, shape, scale),
    st.builds(laws.Lognormal, st.floats(0, 6), st.floats(0.05, 3)),
    st.builds(laws.DN, scale, st.floats(0.05, 3)),
)


def blocks_of(units):
    parts = st.lists(st.builds(Part, units, st.integers(1, 2)), min_size=2, max_size=2)
    joins = st.sampled_from([standby, series, parallel, lambda *items: k_of_n(2, *items)])
    return st.builds(lambda join, items: join(*items), joins, parts)


system = blocks_of(law | blocks_of(law))


@seeded
@given(system)
def test_any_system_has_the_curves_of_a_life(life):
    times = np.concatenate([[0], life.time_at(min(0.5, life.curves(0).P / 2)) * np.geomspace(1e-3, 30, 40)])
    curves = life.curves(times)
    close(curves.P + curves.Q, 1, 1e-12)
    assert (np.diff(curves.P) <= 1e-9 * curves.P[1:]).all()
    assert (curves.f >= 0).all()
    assert not np.isnan(curves.hazard[curves.P > 0]).any()
    assert parse(write(life)) == life


@seeded
@given(system)
def test_f_integrates_to_q(life):
    start, stop = (life.time_at(share * life.curves(0).P) for share in (0.999, 0.01))
    cuts = np.log(sorted({start, stop, *(t for t in life.kinks | life.peaks if start < t < stop)}))
    with np.errstate(all="ignore"):
        found = np.exp(integrate(lambda _, u: (u + life.curves(np.exp(u)).log_f)[None], cuts[None]))
    close(found, np.diff(life.curves([start, stop]).Q)[0], 1e-7)


@seeded
@given(law, law)
def test_cold_beats_hot_and_per_element_beats_whole(a, b):
    times = np.geomspace(0.01, 1e5, 30)
    if not isinstance(a, laws.Normal):  # A sum of plain normal laws may add a negative life.
        assert (standby(a, b).curves(times).Q <= parallel(a, b).curves(times).Q * (1 + 1e-7)).all()
    per_element, whole = series(parallel(a, a), parallel(b, b)), parallel(Part(series(a, b), 2))
    assert (per_element.curves(times).Q <= whole.curves(times).Q * (1 + 1e-12)).all()
