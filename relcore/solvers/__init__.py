"""Slow functions and outside programs as limit states, or as parts of one."""

from relcore.solvers._function import Function
from relcore.solvers._program import Program
from relcore.solvers._solver import SolverError

__all__ = ["Function", "Program", "SolverError"]
