"""Links in the reference that a docstring, read as plain text, does without."""

import re
from typing import Any

BEFORE_NAPOLEON = 400  # the priority of a handler; Napoleon's is 500


def _link(_app: Any, _kind: str, _name: str, _object: Any, _options: Any, lines: list[str]) -> None:
    """A subject's textbook leads to its listing, and a returned type to its entry."""
    for k, line in enumerate(lines):
        lines[k] = re.sub(
            r"`(relcore\.(\w+)\.textbook)`",
            lambda found: f":ref:`{found[1]} <subject-{found[2].replace('_', '-')}>`",
            line,
        )
        if k >= 2 and lines[k - 2] == "Returns":
            lines[k] = re.sub(r"\b[A-Z][a-z]\w+", r":py:obj:`\g<0>`", lines[k])


def setup(app: Any) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _link, priority=BEFORE_NAPOLEON)
    return {"parallel_read_safe": True}
