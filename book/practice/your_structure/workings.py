"""The floor beam's example and exercise, by hand."""

from collections.abc import Mapping

import numpy as np
from IPython.display import Markdown

import relcore as rc
from relcore.display import working

from .study import Study

#: For each mode: the section's property, what divides the resistance, and the load effect of 1 kN/m.
MODES = {
    "bending": (
        "Z",
        1,
        "",
        lambda span: span**2 / 8,
        r"\frac{<<span:.6g>>^2}{8}",
        "kN·m",
    ),
    "shear": (
        "A_v",
        np.sqrt(3),
        r"/\sqrt{3}",
        lambda span: span / 2,
        r"\frac{<<span:.6g>>}{2}",
        "kN",
    ),
}


def by_hand(
    study: Study,
    mode: str,
    first: rc.FormResult,
    nominals: Mapping[str, float],
    at_target: rc.FormResult | None,
    needed: rc.Calibration | None,
) -> Markdown:
    if not _is_the_floor_beam(study, mode, first):
        return Markdown(
            "This working has the floor beam's own formulas and units, and your `g` has "
            "others. Make the three checks with yours."
        )
    steps = [
        _margins(study, mode, first, nominals),
        _factors(study, nominals, at_target, needed),
    ]
    return Markdown("\n\n".join(step.data for step in steps))


def _sides(mode: str, x: Mapping[str, float]) -> tuple[float, float]:
    """The resistance and the load effect."""
    section, divisor, _, effect, *_ = MODES[mode]
    R = 1000 * x["theta"] * x["f_y"] * x[section] / divisor
    return R, (x["G"] + x["Q"]) * effect(x["span"])


def _is_the_floor_beam(study: Study, mode: str, first: rc.FormResult) -> bool:
    """Whether these formulas give g's own margin, at the means and at the design point."""
    try:
        return all(
            np.isclose(
                _sides(mode, x)[0], _sides(mode, x)[1] + study.margin(**x)[mode]
            )
            for x in (study.means, {**study.means, **first.design_point})
        )
    except KeyError:
        return False


def _margins(
    study: Study, mode: str, first: rc.FormResult, nominals: Mapping[str, float]
) -> Markdown:
    section, _, divided, effect, arm_tex, unit = MODES[mode]
    means, star = study.means, {**study.means, **first.design_point}
    nominals = {**means, **nominals}
    arm = effect(means["span"])
    (mean_R, mean_S), (star_R, star_S) = _sides(mode, means), _sides(mode, star)
    return working(
        r"""
        **Step 1. The mean margin.** Each mean is the nominal value times the bias, so
        the yield stress has $<<nominal[f_y]:i>> \times <<bias[f_y]:.2i>> = <<means[f_y]:.1f>>$ MPa, the dead load
        $<<nominal[G]:i>> \times <<bias[G]:.2i>> = <<means[G]:.1f>>$ kN/m and the live load
        $<<nominal[Q]:i>> \times <<bias[Q]:.2i>> = <<means[Q]:.1f>>$ kN/m. In <<unit>>,

        $$
        R = 1000 \times <<theta>><<means[f_y]:.1f>> \times <<section:i>><<divided>> = <<mean_R:.1f>>, \qquad
        S = (<<means[G]:.1f>> + <<means[Q]:.1f>>) \times ARM = <<mean_S:.1f>> .
        $$

        Their difference is <<difference:.1f>> <<unit>>, as the computer found.

        **Step 2. The design point.** Put in its values instead:

        $$
        R = 1000 \times <<star[theta]:.4f>> \times <<star[f_y]:.1f>> \times
        <<star_section:.6f>><<divided>> = <<star_R:.0f>>, \qquad
        S = (<<star[G]:.2f>> + <<star[Q]:.2f>>) \times <<arm:.5g>> = <<star_S:.0f>> .
        $$

        The load effect just equals the resistance, as it must.
        """.replace("ARM", arm_tex),
        nominal=nominals,
        bias={name: means[name] / nominals[name] for name in ("f_y", "G", "Q")},
        means=means,
        theta="" if means["theta"] == 1 else rf"{means['theta']:.5g} \times ",
        section=means[section],
        divided=divided,
        span=means["span"],
        arm=arm,
        unit=unit,
        mean_R=mean_R,
        mean_S=mean_S,
        difference=mean_R - mean_S,
        star=star,
        star_section=star[section],
        star_R=star_R,
        star_S=star_S,
    )


def _factors(
    study: Study,
    nominals: Mapping[str, float],
    at_target: rc.FormResult | None,
    needed: rc.Calibration | None,
) -> Markdown:
    if at_target is None or needed is None:
        return Markdown(
            "**Step 3. The factors.** Step 6 found none, so there are none to check."
        )
    nominals = {**study.means, **nominals}
    gamma = dict.fromkeys(nominals, 1.0)
    gamma |= {
        k: study.factor(k, nominals, at_target)["factor"]
        for k in study.ranked(at_target)
    }
    gamma_M = gamma["theta"] * gamma["f_y"] * gamma["Z"]
    arm, theta = study.means["span"] ** 2 / 8, nominals["theta"]
    design_S = (gamma["G"] * nominals["G"] + gamma["Q"] * nominals["Q"]) * arm
    design_R = 1000 * theta * nominals["f_y"] * nominals["Z"] / gamma_M
    if not np.isclose(design_S / design_R, needed.value, rtol=1e-3):
        return working(
            """
            **Step 3. The factors.** Put the design values of step 6, and
            `<<study.choice>>` = <<needed.value:.4g>>, into the margin for <<at_target.governing>>.
            It should be zero: the factors then lead a designer to the value that
            `rc.calibrate` found.
            """,
            study=study,
            needed=needed,
            at_target=at_target,
        )
    return working(
        r"""
        **Step 3. The factors.** The three on the resistance multiply into one,
        $<<gamma[theta]:.3f>> \times <<gamma[f_y]:.3f>> \times <<gamma[Z]:.3f>> =
        <<gamma_M:.3f>>$. A designer would work out

        $$
        S = (<<gamma[G]:.3f>> \times <<nominal[G]:i>> + <<gamma[Q]:.3f>> \times <<nominal[Q]:i>>) \times <<arm:.5g>>
        = <<design_S:.0f>>, \qquad
        R = \frac{1000 \times <<theta>><<nominal[f_y]:i>> \times <<nominal[Z]:i>>}{<<gamma_M:.3f>>} = <<design_R:.0f>>,
        $$

        and ask for a section $<<design_S:.0f>> / <<design_R:.0f>> = <<size:.2f>>$ times
        as large. That is the size that `rc.calibrate` found, reached with no probability
        in sight.
        """,
        gamma=gamma,
        gamma_M=gamma_M,
        nominal=nominals,
        theta="" if theta == 1 else rf"{theta:.5g} \times ",
        arm=arm,
        design_S=design_S,
        design_R=design_R,
        size=design_S / design_R,
    )


def heavier_floor(study: Study, first: rc.FormResult) -> Markdown:
    model = study.model
    sigma = model.variables["G"].std
    per_deviation = first.sensitivity.mean["G"] * sigma
    dead = type(model.variables["G"])(mean=study.means["G"] + 1, std=sigma)  # type: ignore[call-arg]
    heavier = rc.Model(
        {**model.variables, **model.constants, "G": dead}, model.correlation
    )
    return working(
        r"""
        The dead load's standard deviation is <<sigma:.2f>> kN/m, and raising its mean by that much
        changes the index by <<per_deviation:.3f>>. In proportion, 1 kN/m gives

        $$
        \beta \approx <<first.beta:.3f>> + \frac{<<per_deviation:.3f>>}{<<sigma:.2f>>}
        = <<predicted:.3f>> .
        $$

        A new run of FORM gives <<found:.3f>>. For a small change, the sensitivity saves
        the run.
        """,
        sigma=sigma,
        per_deviation=per_deviation,
        first=first,
        predicted=first.beta + per_deviation / sigma,
        found=rc.form(study.g, heavier).beta,
    )
