"""Slow functions and outside programs as limit states, or as parts of one."""

from relcore.solvers.function import Function
from relcore.solvers.program import Program
from relcore.solvers.solver import SolverError
from relcore.solvers.store import read_runs

__all__ = ["Function", "Program", "SolverError", "read_runs"]
