"""Objects that show as a table in a notebook and as text in a terminal."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np


class Table(NamedTuple):
    """Rows of text. With no header, each row is a label and its value."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def text(self) -> str:
        lines = [self.header, *self.rows] if self.header else self.rows
        widths = [max(map(len, column)) for column in zip(*lines)]
        return "\n".join(
            "  " + "  ".join(cell.ljust(width) for cell, width in zip(line, widths)).rstrip()
            for line in lines
        )

    def html(self) -> str:
        def cells(tag: str, texts: Iterable[str]) -> str:
            return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)

        head = f"<thead><tr>{cells('th', self.header)}</tr></thead>" if self.header else ""
        body = "".join(f"<tr>{cells('th', r[:1])}{cells('td', r[1:])}</tr>" for r in self.rows)
        return f"<table>{head}<tbody>{body}</tbody></table>"


class Report(ABC):
    """A title, some tables and some notes, from which both forms of display are made."""

    @abstractmethod
    def _report(self) -> tuple[str, list[Table]]: ...

    def _whole_report(self) -> tuple[str, list[Table]]:
        return self._report()

    def __repr__(self) -> str:
        title, tables = self._whole_report()
        notes = [f"Note: {note}" for note in getattr(self, "notes", ())]
        return "\n".join([title, "\n\n".join(table.text() for table in tables), *notes])

    def _repr_html_(self) -> str:
        title, tables = self._whole_report()
        notes = [f"<p><b>Note.</b> {escape(note)}</p>" for note in getattr(self, "notes", ())]
        body = "".join([*(table.html() for table in tables), *notes])
        return panel(f"<p><b>{escape(title)}</b></p>{body}")


def panel(html: str, kind: str = "") -> str:
    """It can take the focus, so that a keyboard can scroll it on a narrow screen."""
    # The ignore classes keep MathJax away from a dollar sign in a user's name.
    classes = f"relcore-report {kind} tex2jax_ignore mathjax_ignore".replace("  ", " ")
    return f'<div class="{classes}" tabindex="0">{html}</div>'


def fixed(value: float, decimals: int = 3) -> str:
    """A rounded number that never reads -0.000."""
    return f"{value:z.{decimals}f}"


def span(interval: tuple[float, float]) -> str:
    return f"{interval[0]:.3e} to {interval[1]:.3e}"


def extent(values: Any) -> str:
    """The least and the greatest, or one number if they round alike."""
    return " to ".join(dict.fromkeys([fixed(np.min(values)), fixed(np.max(values))]))
