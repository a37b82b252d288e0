from statistics import NormalDist

import numpy as np
import pytest
from scipy.integrate import quad

from reserve1620 import outage_table
from reserve1620.reliability import loads, risk

TABLE = outage_table([25, 25, 25, 40, 40], [0.02] * 3 + [0.03] * 2)
TIMES, POINTS = [0, 0.1, 0.4, 0.4, 0.7, 1], [160, 115, 115, 100, 90, 50]
MODELS = {
    "curve": (loads.duration_curve(TIMES, POINTS), lambda t: np.interp(t, TIMES, POINTS)),
    "line": (loads.straight_line(120, 60), lambda t: 120 - 60 * t),
    "series": (
        loads.series([90, 130, 115, 90, 0]),
        lambda t: np.take([90, 130, 115, 90, 0], (5 * t).astype(int)),
    ),
    "normal": (loads.Normal(100, 12), np.vectorize(NormalDist(100, 12).inv_cdf)),
}


@pytest.mark.parametrize(("model", "load_at"), MODELS.values(), ids=MODELS)
def test_each_load_model_against_many_even_samples(model, load_at):
    samples = load_at((np.arange(200_000) + 0.5) / 200_000)
    gaps = samples[:, None] - TABLE.available
    found = TABLE.risk_against(model)
    assert found.lolp == pytest.approx((gaps > 0).mean(axis=0) @ TABLE.exact, rel=1e-3)
    assert found.eens == pytest.approx(gaps.clip(0).mean(axis=0) @ TABLE.exact, rel=1e-3)
    assert model.mean == pytest.approx(samples.mean())
    terms = risk.shares(TABLE, model)
    assert [terms.by_exact.sum(), terms.by_greater.sum()] == pytest.approx(
        [found.lolp] * 2, rel=1e-12
    )


def test_one_unit_against_a_line_by_hand():
    # Out a tenth of the time, when all is lost. In service, the top 20 MW of the line's 60 are.
    period = risk.Period(outage_table([100], 0.1), loads.straight_line(120, 60), 10)
    eens = 10 * (0.1 * 90 + 0.9 * 20 / 2 / 3)
    assert vars(period.risk()) == pytest.approx({"lolp": 0.4, "lole": 4, "eens": eens})
    assert risk.index_of_reliability([period]) == pytest.approx(1 - eens / 900)
    assert risk.carried_peak([period], 0.4) == pytest.approx(120, abs=2e-6)
    assert risk.carried_peak([period], 0.05) == 0


def test_a_load_equal_to_the_capacity_is_carried_even_after_scaling():
    period = risk.Period(TABLE, loads.series([70.3]), 1)
    assert risk.carried_peak([period], 0.01) == 115  # P(more than 40 MW out) is .0054
    assert risk.total_risk(risk.at_peak([period], 115)).lolp == pytest.approx(0.0054366512)


def test_the_usual_seven_steps_of_a_forecast():
    factors, weights = loads.forecast_steps(0.02)
    assert factors == pytest.approx([0.94, 0.96, 0.98, 1, 1.02, 1.04, 1.06])
    assert weights == pytest.approx([0.006, 0.061, 0.242, 0.383, 0.242, 0.061, 0.006], abs=5e-4)


def test_a_fine_forecast_about_a_constant_load_is_the_normal_load():
    uncertain = loads.Scaled(loads.series(100), *loads.forecast_steps(0.1, 1999, 6))
    shortfall = quad(lambda x: (x - 115) * NormalDist(100, 10).pdf(x), 115, 200)[0]
    assert uncertain.shortfall(np.array([115.0])) == pytest.approx(shortfall, rel=1e-4)
    assert uncertain.exceeds(np.array([115.0])) == pytest.approx(NormalDist().cdf(-1.5), rel=1e-2)
