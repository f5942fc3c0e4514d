"""Slow functions and outside programs as limit states, or as parts of one."""

from relcore.solvers.function import Function
from relcore.solvers.program import Program
from relcore.solvers.solver import SolverError

__all__ = ["Function", "Program", "SolverError"]
