"""Published problems of 2 to 10 variables, on which active learning is measured.

The RP problems are those of otbenchmark 0.2.1, as in problems.py. The others are as UQTestFuns
0.7.0 gives them, with the source that it names, but for the parabola, which is from the manual of
the R package mistral. Each `pf` here is from `failure_probability` with cov=0.002, on the true g.
"""

from typing import Any

import numpy as np

import relcore as rc
from benchmarks.problems import PROBLEMS, Problem, Z


def sampled(variables: list[Any], formula: Any, pf: float) -> Problem:
    return Problem(variables, formula, np.nan, pf, "sampling")


def normals(*moments: tuple[float, float]) -> list[Any]:
    return [rc.Normal(mean=mean, std=std) for mean, std in moments]


def lognormals(*moments: tuple[float, float]) -> list[Any]:
    return [rc.Lognormal(mean=mean, cov=cov) for mean, cov in moments]


def least(*margins: Any) -> Any:
    return np.min(margins, axis=0)


def pulse(load: tuple[float, float], pf: float) -> Problem:
    """An undamped oscillator under a pulse of force (Echard et al., 2013)."""

    def g(m: Any, c1: Any, c2: Any, r: Any, F: Any, t: Any) -> Any:
        return 3 * r - abs(2 * F / (c1 + c2) * np.sin(np.sqrt((c1 + c2) / m) * t / 2))

    return sampled(normals((1, 0.05), (1, 0.1), (0.1, 0.01), (0.5, 0.05), load, (1, 0.2)), g, pf)


def tuned(capacity: float, pf: float) -> Problem:
    """A light oscillator on a heavy one, near resonance (Der Kiureghian and De Stefano, 1990)."""

    def g(*x: Any) -> Any:
        m_p, m_s, k_p, k_s, z_p, z_s, S_0, F_s = x
        w_p, w_s = np.sqrt(k_p / m_p), np.sqrt(k_s / m_s)
        w, z = (w_p + w_s) / 2, (z_p + z_s) / 2
        coupling = z_p * z_s * (4 * z**2 + ((w_p - w_s) / w) ** 2) + m_s / m_p * z**2
        damping = (z_p * w_p**3 + z_s * w_s**3) * w_p / w**4
        return F_s - 3 * k_s * np.sqrt(np.pi * S_0 * damping / (16 * w_s**3 * coupling))

    masses_and_springs = (1.5, 0.1), (0.01, 0.1), (1, 0.2), (0.01, 0.2)
    rest = (0.05, 0.4), (0.02, 0.5), (100, 0.1), (capacity, 0.1)
    return sampled(lognormals(*masses_and_springs, *rest), g, pf)


def rp38(x1: Any, x2: Any, x3: Any, x4: Any, x5: Any, x6: Any, x7: Any) -> Any:
    above = x4**2 - 4 * x5 * x6 * x7**2 + x4 * (x6 + 4 * x5 + 2 * x6 * x7)
    return 155_900 - x1 * (x2 / x3) ** 3 * above / (2 * x4 * x5 * (x4 + x6 + 2 * x6 * x7))


def rp91(x1: Any, x2: Any, x3: Any, x4: Any, x5: Any) -> Any:
    linear = 0.847 + 0.96 * x2 + 0.986 * x3 - 0.216 * x4
    squares = 0.077 * x2**2 + 0.11 * x3**2 + 7 / 378 * x4**2
    products = x2 * x3 + 0.106 * x2 * x4 + 0.11 * x3 * x4
    stress = np.sqrt(x3**2 + x4**2 - x3 * x4 + 3 * x5**2)
    return least(linear + squares - products, 84_000 * x1 / stress - 1, 84_000 * x1 / abs(x4) - 1)


_SHARED = ["RP8", "RP22", "RP25", "RP31", "RP33", "RP75", "RP77", "RP89", "RP107", "RP111"]

#: The method's rules and constants were chosen with these in view.
DEVELOPED_ON = {name: PROBLEMS[name] for name in _SHARED} | {
    "Four branches": PROBLEMS["Four-branch serial system"],
    "RP14": sampled(
        [
            rc.Uniform(lower=70, upper=80),
            rc.Normal(mean=39, std=0.1),
            rc.Gumbel(mean=1500, std=350),
            *normals((400, 0.1), (250_000, 35_000)),
        ],
        lambda x1, x2, x3, x4, x5: x1 - 32 / (np.pi * x2**3) * np.hypot(x3 * x4 / 4, x5),
        7.712e-04,
    ),
    "RP28": sampled(
        normals((78_064, 11_710), (0.0104, 0.00156)), lambda x1, x2: x1 * x2 - 146.14, 1.453e-07
    ),
    "RP110": sampled(
        [Z] * 2,
        lambda x1, x2: least(
            np.where(x1 <= 3.5, 0.85 - 0.1 * x1, 4 - x1),
            np.where(x2 <= 2, 2.3 - x2, 0.5 - 0.1 * x2),
        ),
        3.192e-05,
    ),
    "Pulse, 0.6": pulse((0.6, 0.1), 9.140e-06),
    "Tuned, 15": tuned(15, 4.780e-03),
    "Cantilever": sampled(  # Rajashekhar and Ellingwood (1993)
        normals((1000, 200), (250, 37.5)),
        lambda w, h: 6000 / 325 - 1.5 * 6000**4 / 26e9 * w / h**3,
        9.548e-03,
    ),
}

#: No rule or constant was chosen with these in view.
HELD_BACK = {
    "RP24": sampled(
        normals((10, 3), (10, 3)),
        lambda x1, x2: 2.5 - 0.2357 * (x1 - x2) + 0.00463 * (x1 + x2 - 20) ** 4,
        2.859e-03,
    ),
    "RP35": sampled(
        [Z] * 2,
        lambda x1, x2: least(2 - x2 + np.exp(-0.1 * x1**2) + (0.2 * x1) ** 4, 4.5 - x1 * x2),
        3.485e-03,
    ),
    "RP38": sampled(
        [rc.Normal(mean=mean, cov=0.1) for mean in (350, 50.8, 3.81, 173, 9.38, 33.1, 0.036)],
        rp38,
        8.048e-03,
    ),
    "RP91": sampled(
        normals((0.07433, 0.005), (0.1, 0.01), (13, 60), (4751, 48), (-684, 11)), rp91, 7.014e-04
    ),
    "Pulse, 0.45": pulse((0.45, 0.075), 1.514e-08),
    "Tuned, 27.5": tuned(27.5, 3.764e-07),
    "Hat": sampled(  # Echard et al. (2013)
        [Z] * 2, lambda x1, x2: 0.5 * (x1 - 2) ** 2 - 1.5 * (x2 - 5) ** 3 - 3, 2.873e-05
    ),
    "Parabola": sampled(  # Der Kiureghian and Dakessian (1998)
        [Z] * 2, lambda x1, x2: 5 - x2 - 0.5 * (x1 - 0.1) ** 2, 3.016e-03
    ),
}
