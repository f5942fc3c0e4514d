"""Structural reliability methods that check their own answers.

Failure is g <= 0 throughout. The public interface is the names below, and those that the packages
`bridges`, `frames`, `solvers` and `display` export. Any other path may move.

To learn how it works, read `methods/`, which has each method as its chapter derives it.
"""

from relcore._checks import ConvergenceError
from relcore._notes import Doubt
from relcore.analyses.bounds import Bounds, ditlevsen_bounds, simple_bounds
from relcore.analyses.calibration import Calibration, calibrate
from relcore.analyses.checked import CheckedResult, failure_probability
from relcore.analyses.design_point import DesignPoint, Sensitivity
from relcore.analyses.form import FormResult, Iterations, form
from relcore.analyses.fosm import FosmResult, fosm
from relcore.analyses.learning import LearningResult, active_learning
from relcore.analyses.risk import Risk, redundancy_index, risk
from relcore.analyses.sampling import importance_sampling, monte_carlo, subset_simulation
from relcore.analyses.sorm import SormResult, sorm
from relcore.analyses.surfaces import (
    AdaptiveResult,
    adaptive_surface,
    experimental_design,
    fit_surface,
    response_surface,
)
from relcore.analyses.system_form import Margin, SystemFormResult, equivalent_margin, system_form
from relcore.analyses.systems import SystemResult, adjacent_girders, parallel, series, system
from relcore.engine.estimate import Convergence, Estimate
from relcore.engine.kriging import Kriging
from relcore.engine.surface import Surface
from relcore.numerics.arrangement import Arrangement
from relcore.numerics.bivariate import bivariate_normal_cdf
from relcore.tables.read import read_variables
from relcore.variables.conditional import Conditional
from relcore.variables.derived import Maximum, Truncated
from relcore.variables.distribution import Distribution
from relcore.variables.families import (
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
from relcore.variables.model import Model

__all__ = [
    "AdaptiveResult",
    "Arrangement",
    "Beta",
    "Bounds",
    "Calibration",
    "CheckedResult",
    "ChiSquare",
    "Conditional",
    "Convergence",
    "ConvergenceError",
    "DesignPoint",
    "Distribution",
    "Doubt",
    "Estimate",
    "Exponential",
    "FormResult",
    "FosmResult",
    "Frechet",
    "Gamma",
    "Gumbel",
    "GumbelMin",
    "Iterations",
    "Kriging",
    "Laplace",
    "LearningResult",
    "Lognormal",
    "Margin",
    "Maximum",
    "Model",
    "Normal",
    "Pareto",
    "Rayleigh",
    "Risk",
    "Sensitivity",
    "SormResult",
    "Surface",
    "SystemFormResult",
    "SystemResult",
    "Truncated",
    "Uniform",
    "Weibull",
    "active_learning",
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
