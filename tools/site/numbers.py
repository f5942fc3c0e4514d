"""Sphinx unpickles a whole page for each numbered reference to it. Once for each page will do."""

from functools import cache, cached_property
from types import SimpleNamespace
from typing import Any

from sphinx.domains.std import StandardDomain


class _Domain(StandardDomain):
    @cached_property
    def _doctree(self) -> Any:
        return cache(self.env.get_doctree)

    def _resolve_numref_xref(self, env: Any, *arguments: Any) -> Any:
        view: Any = SimpleNamespace(**vars(env), get_doctree=self._doctree)
        return super()._resolve_numref_xref(view, *arguments)


def setup(app: Any) -> dict[str, bool]:
    app.add_domain(_Domain, override=True)
    return {"parallel_read_safe": True}
