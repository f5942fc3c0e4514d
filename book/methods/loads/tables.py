"""The chapter's tables."""

from collections.abc import Mapping

import numpy as np
from IPython.display import Markdown
from scipy.special import ndtri

import relcore as rc
from relcore.display import as_given, table

from . import studies
from .inputs import Concrete, Floor, Road
from .studies import Array, Cdf


def _summary(x: Array, F: Array) -> dict[str, float]:
    mean, std = studies.moments(x, F)
    rare = np.interp(-np.log(0.01), -np.log(np.clip(1 - F, 1e-16, 1)), x)
    return {"mean": mean, "COV": std / mean, "exceeded by 1%": float(rare)}


def _with_exponential_crowds(
    sustained: rc.Gamma, crowd: rc.Gamma, cdf: Cdf
) -> tuple[Array, Array]:
    """On levels of its own, since it may reach much higher than the gamma does."""
    exponential = rc.Exponential(mean=crowd.mean)
    x = studies.levels(sustained, exponential)
    return x, cdf(x, sustained, exponential)


def largest_load(
    floor: Floor, sustained: rc.Gamma, crowd: rc.Gamma, cdf: Cdf, lives: Array
) -> Markdown:
    x, life = studies.levels(sustained, crowd), f"largest in {floor.life} years"
    simulated = {
        "mean": lives.mean(),
        "COV": lives.std() / lives.mean(),
        "exceeded by 1%": np.quantile(lives, 0.99),
    }
    rows = {
        "on an ordinary day": _summary(x, sustained.cdf(x)),
        f"{life}, by the formula": _summary(x, cdf(x, sustained, crowd)),
        f"{life}, simulated": simulated,
        "by the formula, with exponential crowds": _summary(
            *_with_exponential_crowds(sustained, crowd, cdf)
        ),
    }
    return table([{"live load, kN/m²": k, **row} for k, row in rows.items()], ".2f")


def heaviest_trucks(road: Road) -> Markdown:
    rows = []
    for name, kinds in studies.truck_models(road).items():
        mean, std = studies.heaviest(kinds, road.count)
        rows.append(
            {
                "model of the traffic": name,
                "mean truck, kN": kinds[:, 0] @ kinds[:, 1],
                f"mean heaviest in {road.road_life} years, kN": mean,
                "its COV": f"{std / mean:.3f}",
            }
        )
    return table(rows, ".0f")


def variables(
    floor: Floor, model: rc.Model, alpha: Mapping[str, float]
) -> Markdown:
    names = {
        "theta_R": (r"$\theta_R$, resistance model", ""),
        "Z": ("$Z$, section modulus", " cm³"),
        "fy": ("$f_y$, yield stress", " MPa"),
        "theta_S": (r"$\theta_S$, load effect model", ""),
        "G": ("$G$, dead load", " kN/m²"),
        "Q": (f"$Q$, live load in {floor.life} years", " kN/m²"),
    }
    rows = []
    for name, (words, unit) in names.items():
        X = model.variables[name]
        assert isinstance(X, rc.Distribution)
        rows.append(
            {
                "variable": words,
                "distribution": type(X).__name__,
                "mean": f"{X.mean:.{0 if X.mean > 100 else 2}f}{unit}",
                "COV": X.std / X.mean,
                r"$\alpha^2$": alpha.get(name, np.nan) ** 2,
            }
        )
    return table(rows, {"COV": ".3f", r"$\alpha^2$": ".2f"})


def indices(
    floor: Floor, sustained: rc.Gamma, crowd: rc.Gamma, cdf: Cdf, fit: rc.Gumbel
) -> Markdown:
    x = studies.levels(sustained, crowd)
    tails = {
        "the fitted Gumbel": fit.sf,
        "the formula itself": studies.tail_of(x, cdf(x, sustained, crowd)),
        "the formula, with exponential crowds": studies.tail_of(
            *_with_exponential_crowds(sustained, crowd, cdf)
        ),
        "that of an ordinary day (wrong)": studies.tail_of(x, sustained.cdf(x)),
    }
    found = {name: studies.beam_index(floor, tail) for name, tail in tails.items()}
    return table(
        [
            {
                "the live load is": name,
                "index": f"{beta:.2f}" if beta < 6.5 else "over 6.5",
            }
            for name, beta in found.items()
        ]
    )


def three_strengths(member: Concrete, sample: Array) -> Markdown:
    m, zeta, p = member.log_mean, member.zeta, np.array([0.5, 0.01])
    point = rc.Lognormal(log_mean=m, log_std=zeta)
    average = rc.Lognormal(mean=point.mean, cov=zeta * np.sqrt(member.left))
    rows = {
        "one place": (sample[:, 0], point.from_standard(ndtri(p))),
        "the average": (sample.mean(axis=1), average.from_standard(ndtri(p))),
        "the weakest": (
            sample.min(axis=1),
            np.array([studies.weakest_cell(member, one) for one in p]),
        ),
    }
    return table(
        [
            {
                "strength, MPa": name,
                "median, simulated": np.median(values),
                "median, by rule": rule[0],
                "lowest 1%, simulated": np.quantile(values, 0.01),
                "lowest 1%, by rule": rule[1],
            }
            for name, (values, rule) in rows.items()
        ],
        ".1f",
    )


def statistics(group: str) -> Markdown:
    rows = studies.read("statistics.csv").query("group == @group")
    shown = rows[
        ["quantity", "distribution", "mean", "cov", "relative to", "period"]
    ]
    shown = shown.rename(
        columns={"cov": "COV", "relative to": "mean is relative to"}
    )
    sources = rows["source"].str.replace(": Table 2", "")
    if group == "model":  # one source and one period, which the text gives
        return table(shown.drop(columns="period"), ".2i")
    return table(shown.assign(source=sources), ".2i")


def floor_parameters() -> Markdown:
    rows = studies.read("floors.csv").drop(columns="patch")
    symbols = (
        r"\mu_s",
        r"\sigma_b",
        r"\sigma_w",
        "t_s",
        r"\mu_c",
        r"\sigma_c",
        "t_c",
    )
    rows.columns = ["use", *(f"${symbol}$" for symbol in symbols)]
    return table(rows.astype({"$t_s$": float}), as_given)


def floor_maxima(cdf: Cdf) -> Markdown:
    """For a peak factor of 2, whatever the chapter's inputs."""
    rows = []
    for use in studies.read("floors.csv").to_dict("records"):
        row = {"use": use["use"]}
        for area in (50, 100, 400):
            left = np.sqrt(2 * use["patch"] / area)
            std = np.hypot(use["std_between"], left * use["std_within"])
            sustained = rc.Gamma(mean=use["mean_sustained"], std=std)
            crowd = rc.Gamma(mean=use["mean_crowd"], std=left * use["std_crowd"])
            x = studies.levels(sustained, crowd)
            F = cdf(x, sustained, crowd, 50, use["tenancy"], use["crowd_gap"])
            mean, std = studies.moments(x, F)
            row[f"{area} m²"] = f"{mean:.1f} ({std / mean:.2f})"
        rows.append(row)
    return table(rows)
