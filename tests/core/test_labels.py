"""Entries are matched by place, so pandas' labels in another order are refused."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import norm

import relcore as rc
from relcore import frames, solvers

ORDER = ["bearing", "bending", "shear"]
BETA = pd.Series({"bending": 3.0, "shear": 3.0, "bearing": 1.5})
SORTED, RHO = BETA[ORDER], pd.DataFrame([[1, 0, 0], [0, 1, 0.95], [0, 0.95, 1]], ORDER, ORDER)
ALL, MODEL = rc.Arrangement.k_out_of_n(3, 3), rc.Model({"S": rc.Normal(mean=0, std=1)})
PAIR = rc.Model({"a": rc.Normal(mean=25, std=4), "b": rc.Normal(mean=10, std=3)})


@pytest.mark.parametrize(
    "call",
    [
        lambda: rc.series(BETA, RHO),
        lambda: rc.parallel(BETA, RHO),
        lambda: rc.series([3, 3, 3], RHO[BETA.index]),
        lambda: rc.ditlevsen_bounds(BETA, RHO),
        lambda: rc.redundancy_index(BETA, RHO, ALL),
        lambda: rc.risk(BETA, 0.5, ALL, direct=SORTED, indirect=1),
        lambda: rc.equivalent_margin(BETA, pd.DataFrame(np.eye(3), ORDER), ALL),
        lambda: rc.form(lambda S, a, b: a + b - S, MODEL, parameters={"a": BETA, "b": SORTED}),
        lambda: rc.calibrate(
            lambda S, a, phi: a / phi - S, MODEL, target=3, parameters={"a": BETA}, weights=SORTED
        ),
        lambda: rc.Measured(lambda S: S, BETA, std=SORTED),
        lambda: rc.fit_surface(pd.DataFrame({"x": [1, 2, 3]}, ORDER), BETA),
        lambda: solvers.Function(lambda a, b: a * b)(a=BETA, b=SORTED),
        lambda: rc.response_surface(lambda a, b: a + b, PAIR)(a=BETA, b=SORTED),
        lambda: PAIR.to_standard({"a": BETA, "b": SORTED}),
        lambda: frames.analyse(frames.propped_cantilever(), {"P": BETA, "Mp": SORTED}),
    ],
)
def test_labels_in_two_orders(call):
    with pytest.raises(ValueError, match="in two orders"):
        call()


def test_labels_in_one_order_against_quadrature():
    z = np.linspace(3, 10, 7001)
    both = np.trapezoid(norm.pdf(z) * norm.sf((3 - 0.95 * z) / np.sqrt(1 - 0.95**2)), z)
    assert rc.parallel(SORTED, RHO).pf == approx(norm.sf(1.5) * both, rel=1e-3)


def test_a_point_labelled_by_the_variables_is_read_by_name():
    assert PAIR.from_standard(pd.Series({"b": 1, "a": -2})) == {"a": 17, "b": 13}
