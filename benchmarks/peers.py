"""The same problems put to OpenTURNS and Pystra, which `make bench` alone installs."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import openturns as ot
import pystra
from pystra import active_learning as learning

import relcore as rc

ot.Log.Show(ot.Log.NONE)
ot.TBB.Disable()


def _openturns_joint(model: rc.Model) -> Any:
    def convert(x: Any) -> Any:
        makers: dict[type, Callable[[], Any]] = {
            rc.Normal: lambda: ot.Normal(x.mean, x.std),
            rc.Lognormal: lambda: ot.LogNormal(x.log_mean, x.log_std),
            rc.Gumbel: lambda: ot.Gumbel(x.scale, x.location),
            rc.Uniform: lambda: ot.Uniform(x.lower, x.upper),
            rc.Exponential: lambda: ot.Exponential(1 / x.std, x.lower),
        }
        return makers[type(x)]()

    return ot.JointDistribution([convert(x) for x in model.variables.values()])


def openturns_sweep(formula: str, model: rc.Model, values: Iterable[float]) -> list[float]:
    """Its fastest route: a symbolic formula in k, the optimiser called directly, warm starts."""
    joint = _openturns_joint(model)
    symbolic = ot.SymbolicFunction(["k", *model.names], [formula])
    to_physical = joint.getInverseIsoProbabilisticTransformation()
    start, indices = ot.Point(len(model.names)), []
    for k in values:
        g = ot.ComposedFunction(ot.ParametricFunction(symbolic, [0], [k]), to_physical)
        solver = ot.AbdoRackwitz(ot.NearestPointProblem(g, 0.0))
        solver.setStartingPoint(start)
        solver.run()
        start = solver.getResult().getOptimalPoint()
        indices.append(start.norm())
    return indices


def openturns_form(g: Callable[..., Any], model: rc.Model, optimiser: str) -> float:
    """Its FORM class at default settings, started at the mean."""
    joint = _openturns_joint(model)
    function = ot.PythonFunction(
        len(model.names), 1, lambda x: [float(g(**dict(zip(model.names, np.array(x)))))]
    )
    margin = ot.CompositeRandomVector(function, ot.RandomVector(joint))
    solver = getattr(ot, optimiser)()
    solver.setStartingPoint(joint.getMean())
    analysis = ot.FORM(solver, ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0))
    analysis.run()
    return analysis.getResult().getGeneralisedReliabilityIndex()


def _pystra_model(model: rc.Model) -> Any:
    theirs = pystra.StochasticModel()
    for name, x in model.variables.items():
        family = type(x).__name__.replace("Exponential", "ShiftedExponential")
        theirs.add_variable(getattr(pystra, family)(name, x.mean, x.std))
    return theirs


def pystra_form(g: Callable[..., Any], model: rc.Model) -> float:
    """Its FORM at default settings."""
    return float(pystra.FORM(_pystra_model(model), pystra.LimitState(g)).run().beta)


class _Subsets(learning.SubsetSimulationEstimator):
    """Ample samples for the answer alone, so that it shows the surrogate's error and no other."""

    def estimate(self, *predictor: Any, **options: Any) -> Any:
        ample = learning.SubsetSimulationEstimator(n_samples=20_000, n_replications=10)
        return ample.estimate(*predictor, **options)


def _reviewed(surrogate: str) -> dict[str, Any]:
    """Subset simulation, and the two rules on beta that its manual takes from a review."""
    rules = learning.BetaBounds(consecutive=2), learning.BetaStability(consecutive=2)
    return {
        "surrogate": surrogate,
        "estimator": _Subsets(),
        "surrogate_kwargs": {"n_restarts": 0},
        "stopping_criterion": learning.AllCriteria(criteria=rules),
    }


PYSTRA_SETTINGS: dict[str, Callable[[], dict[str, Any]]] = {
    "defaults": dict,
    "subsets, kriging": lambda: _reviewed("kriging"),
    "subsets, PC-kriging": lambda: _reviewed("pc_kriging"),
}


def pystra_learning(g: Callable[..., Any], model: rc.Model, settings: str, seed: int) -> Any:
    options = PYSTRA_SETTINGS[settings]()
    problem = _pystra_model(model), pystra.LimitState(g)
    return learning.ActiveLearning(*problem, rng=seed, **options).run()
