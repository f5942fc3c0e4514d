"""The variable that one row of a table describes."""

import math
import re
from typing import Any

from scipy.special import ndtri

from relcore.variables import families
from relcore.variables.derived import Truncated
from relcore.variables.tables.numerals import BLANK, NO_BOUND, UNIT, is_quantity, read_number
from relcore.variables.tables.vocabulary import HEADINGS, family_named

#: Each end, with the heading that may hold it, or may hold only the extreme of some tests.
ENDS = {"lower": "min", "upper": "max"}
#: The families' own parameters. Text under these headings, such as "I-section", only informs.
OWN = ["location", "scale", "shape", "log_mean", "log_std"]
NUMBERS = [key for key in HEADINGS if key not in ("name", "distribution")]
RATIOS = ("cov", "bias", "fractile")
#: A bare cov this large is far more likely a percentage without its sign.
SUSPECT_COV = 2
#: A bias written as a percentage below this may be what the mean has over the nominal value.
SUSPECT_BIAS = 0.5
#: A value given in two ways may differ by this share, as rounded figures do. An end of the range
#: may be out by this share of a std.
TYPED_ERROR = 0.01
#: The moments of a family that its ends define may be out by this share of a std, being rounded.
ROUNDED_MOMENTS = 0.035
ROUNDED_COV = 0.005  # beside a std, a cov is often given to two places
RANGED = (families.Uniform, families.Triangular, families.Beta)
FITTED_ENDS = (families.Exponential, families.Rayleigh, families.Pareto, *RANGED)


def read_row(row: dict[str, Any], percent: set[str], mark: str | None) -> Any:
    """A distribution or a constant, given the columns headed % and the decimal mark."""
    family, sense = family_named(row["distribution"])
    given = {
        key: _number(key, row[key], key in percent, mark)
        for key in NUMBERS
        if not _is_blank(key, row.get(key, ""))
    }
    ends = {end: given[k] for end, loose in ENDS.items() for k in (loose, end) if k in given}
    if "variance" in given:
        root = math.copysign(math.sqrt(abs(given["variance"])), given.pop("variance"))
        _require_same("std", given.setdefault("std", root), "the root of the variance", root)
    if "characteristic" in given and "bias" in given:
        given.setdefault("nominal", given["characteristic"])
    if family is None:
        return _constant(given, ends)
    moves = sense == "shifted" or family in (*RANGED, families.Pareto)
    moves |= not sense and "lower" in given and family is not families.Weibull
    variable = _variable(family, given, ends if moves else {})
    if not variable.std:
        return _constant({"mean": variable.mean}, ends)
    # Only an end that follows from rounded moments may be out, and not a gamma's zero.
    slack = TYPED_ERROR * variable.std if family in FITTED_ENDS and variable.std < math.inf else 0
    cuts = {key: end for key, end in ends.items() if abs(getattr(variable, key) - end) > slack}
    for key, end in cuts.items():
        own = getattr(variable, key)
        if (
            family in RANGED
            or (sense, key) == ("shifted", "lower")
            or not variable.lower < end < variable.upper
        ):
            raise ValueError(f"{key} is {end:g}, but {variable!r} ends at {own:g}")
        shifts = 0 != variable.lower == ends.get("lower") and family is not families.Pareto
        if sense != "truncated" and (key not in given or math.isfinite(own) or shifts):
            name = family.__name__
            shift = f' If it starts there, write "shifted {name}", with no upper end.'
            raise ValueError(
                f'what does {end:g} do? If it cuts off a tail, write "truncated {name}".'
                f"{shift if 'lower' in family._free_ends else ''} If it only informs, as the "
                "extreme of some tests does, clear it or, if no row needs it, pass ignore="
            )
    if not ends and (sense == "truncated" or (sense and family not in FITTED_ENDS)):
        raise ValueError(f"it is {sense}, and has no lower or upper bound")
    return Truncated(variable, **cuts) if cuts else variable


def _variable(family: Any, given: dict[str, float], ends: dict[str, float]) -> Any:
    """By the first form that the row completes. Whatever else it gives must agree with that."""
    own = {key: given[key] for key in OWN if key in given}
    free = {key: end for key, end in ends.items() if key in family._free_ends}
    if foreign := [key for key in own if key not in family._own]:
        raise ValueError(f"a {family.__name__} has no {foreign[0]}. Clear it, or pass ignore=")
    if "mean" in given or "bias" in given:
        given["mean"] = _mean(given)
    if "median" in given and "log_std" in own and "mean" not in given:
        own.setdefault("log_mean", math.log(given["median"] - free.get("lower", 0)))
    if by_ends := family in RANGED[:2] and len(ends) == 2:
        if family is families.Triangular:
            total = sum(ends.values())
            own["mode"] = given["mode"] if "mode" in given else 3 * _mean(given) - total
        variable = family(**own, **ends)
    elif "mean" in given:
        variable = _with_scatter(family, given, mean=given["mean"], **free)
    elif "fractile" in given:
        value = given.setdefault("characteristic", given.get("nominal"))  # type: ignore[arg-type]
        fractile = given["fractile"]
        variable = _with_scatter(family, given, characteristic=value, fractile=fractile, **free)
    elif own:
        variable = family(**own, **free, **{k: e for k, e in ends.items() if k in family._own})
    elif "median" in given:
        variable = _with_scatter(family, given, median=given["median"], **free)
    else:
        _mean(given)
    rounded = ROUNDED_MOMENTS * variable.std * by_ends
    slack = {"mean": rounded, "std": rounded, "cov": ROUNDED_COV, "median": variable.std / 2}
    for key in {*own, *slack} & set(given):
        derived = float(variable.from_standard(0)) if key == "median" else getattr(variable, key)
        if abs(given[key] - derived) > slack.get(key, 0):
            _require_same(key, given[key], "that of the rest of the row", derived)
    if {"characteristic", "fractile"} <= set(given):
        value = float(variable.from_standard(ndtri(given["fractile"])))
        _require_same("characteristic", given["characteristic"], "the fractile's value", value)
    return variable


def _is_blank(key: str, cell: Any) -> bool:
    unbounded = key in (*ENDS, *ENDS.values()) and str(cell).lower().lstrip("+-−") in NO_BOUND
    return cell in BLANK or unbounded or (key in (*OWN, "mode") and not is_quantity(cell))


def _number(key: str, cell: Any, percent_heading: bool, mark: str | None) -> float:
    try:
        value, percent_sign = read_number(cell, mark)
    except ValueError as error:
        raise ValueError(f"{key} {error}") from None
    if (percent_sign or percent_heading) and key not in RATIOS:
        raise ValueError(f"{key} is a percentage, which only cov, bias and fractile can be")
    if key in RATIOS and re.search(rf"{UNIT}$", str(cell)):
        raise ValueError(f"{key} is a ratio, so {cell!r} cannot be one")
    if key == "bias" and (str(cell).startswith("+") or (percent_sign and value < SUSPECT_BIAS)):
        raise ValueError(f"a bias of {cell} may mean {1 + value:g}. Write that, or {value:g}")
    if percent_sign:
        return value
    as_is, scaled = f"{value:g}%", f"{100 * value:g}%"
    if percent_heading and 0 < value < 1:
        raise ValueError(f"{key} is {value:g} under a % heading. Write {as_is} or {scaled}")
    if not percent_heading and key == "cov" and value >= SUSPECT_COV:
        raise ValueError(f"a cov of {value:g} may be meant as {as_is}. Write that, or {scaled}")
    return value / 100 if percent_heading else value


def _constant(given: dict[str, float], ends: dict[str, float]) -> float:
    mean = _mean(given)
    if given.get("std") or given.get("cov"):
        raise ValueError("a constant cannot have a std or a cov")
    if own := [key for key in OWN if key in given]:
        raise ValueError(f"a constant has no {own[0]}. Clear the cell, or pass ignore=")
    if not ends.get("lower", mean) <= mean <= ends.get("upper", mean):
        raise ValueError(f"the constant {mean:g} lies outside its bounds")
    return mean


def _with_scatter(family: Any, given: dict[str, float], **place: float) -> Any:
    std, cov = given.get("std"), given.get("cov")
    if std is None and cov is None and family not in (families.ChiSquare, *FITTED_ENDS[:2]):
        raise ValueError("std and cov are both blank. Give one, or call the variable a constant")
    return family(std=std, cov=cov if std is None else None, **place)


def _mean(given: dict[str, float]) -> float:
    if given.get("bias", 1) <= 0:
        raise ValueError("bias must be positive")
    if "nominal" in given and "bias" in given:
        product = given["nominal"] * given["bias"]
        if "mean" not in given:
            return product
        _require_same("mean", given["mean"], "nominal times bias", product)
    if "mean" not in given:
        others = "nominal and bias, or characteristic and fractile"
        raise ValueError(f"the mean is blank. Give it, or {others}, as values and not formulas")
    return given["mean"]


def _require_same(name: str, direct: float, route: str, derived: float) -> None:
    if not math.isclose(direct, derived, rel_tol=TYPED_ERROR):
        raise ValueError(f"{name} is {direct:g} but {route} is {derived:g}. Keep one of them")
