"""The base of every result, and the fields that mean the same in all."""

from dataclasses import dataclass
from typing import Any, dataclass_transform

from relcore.core.notes import Note
from relcore.core.report import Report, Table, fixed


@dataclass_transform(frozen_default=True, kw_only_default=True, eq_default=False)
class _Record(Report):
    """Each subclass is a frozen dataclass, built by keyword."""

    def __init_subclass__(cls) -> None:
        dataclass(cls, frozen=True, kw_only=True, repr=False, eq=False)


class Result(_Record):
    """What a method returns. It cannot be changed, and it prints as a table.

    Attributes
    ----------
    method
        The name of the method that gave it.
    notes
        What its reader should know: a Note for each thing.
    """

    method: str
    notes: tuple[Note, ...] = ()


class Reliability(Result):
    """A result that is a failure probability. book/reference/api.md defines the fields."""

    pf: Any
    beta: Any
    evaluations: int = 0

    def _answer(self, *more: tuple[str, str]) -> Table:
        rows = ("reliability index", fixed(self.beta)), ("failure probability", f"{self.pf:.3e}")
        return Table([], [*rows, *more])
