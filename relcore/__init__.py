"""Structural reliability methods that check their own answers.

Failure is g <= 0 throughout. The names below, and those of `relcore.bridges`, `frames`, `solvers`
and `display`, are the public interface. A module whose name starts with an underscore is not.
"""

from relcore._checks import ConvergenceError
from relcore.component._adaptive import adaptive_surface
from relcore.component._calibration import calibrate
from relcore.component._checked import failure_probability
from relcore.component._form import form
from relcore.component._fosm import fosm
from relcore.component._importance import importance_sampling
from relcore.component._monte_carlo import monte_carlo
from relcore.component._sorm import sorm
from relcore.component._subset_checked import subset_simulation
from relcore.component._surface import fit_surface
from relcore.component._surface_method import (
    experimental_design,
    response_surface,
)
from relcore.systems._arrangement import Arrangement
from relcore.systems._bivariate import bivariate_normal_cdf
from relcore.systems._bounds import ditlevsen_bounds, simple_bounds
from relcore.systems._girders import adjacent_girders
from relcore.systems._margins import equivalent_margin, system_form
from relcore.systems._probability import parallel, series, system
from relcore.systems._risk import redundancy_index, risk
from relcore.variables._derived import Maximum, Truncated
from relcore.variables._families import (
    Beta,
    ChiSquare,
    Exponential,
    Frechet,
    Gamma,
    Gumbel,
    GumbelMin,
    Laplace,
    Lognormal,
    Normal,
    Pareto,
    Rayleigh,
    Uniform,
    Weibull,
)
from relcore.variables._model import Model
from relcore.variables._read import read_variables

__all__ = [
    "Arrangement",
    "Beta",
    "ChiSquare",
    "ConvergenceError",
    "Exponential",
    "Frechet",
    "Gamma",
    "Gumbel",
    "GumbelMin",
    "Laplace",
    "Lognormal",
    "Maximum",
    "Model",
    "Normal",
    "Pareto",
    "Rayleigh",
    "Truncated",
    "Uniform",
    "Weibull",
    "adaptive_surface",
    "adjacent_girders",
    "bivariate_normal_cdf",
    "calibrate",
    "ditlevsen_bounds",
    "equivalent_margin",
    "experimental_design",
    "failure_probability",
    "fit_surface",
    "form",
    "fosm",
    "importance_sampling",
    "monte_carlo",
    "parallel",
    "read_variables",
    "redundancy_index",
    "response_surface",
    "risk",
    "series",
    "simple_bounds",
    "sorm",
    "subset_simulation",
    "system",
    "system_form",
]
