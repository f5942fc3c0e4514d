"""The last pass over each page: its mathematics, its terms, and its passages for the search."""

import json
import re
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup

from tools.labels import Labels
from tools.runs import Runs
from tools.site import search
from tools.site.glossary import GLOSSARY, Glossary
from tools.site.mathematics import Typesetter, restore

#: Sphinx's highlighter would wipe the state in which place.js keeps the reader's place.
UNWANTED = re.compile("mathjax|sphinx_highlight", re.I)


class Pages:
    def start(self, app: Any, runs: Runs, labels: Labels, _published: Any) -> None:
        self.pages = {page.name: page for page in runs.book.pages}
        self.glossary, self.typesetter = Glossary(labels), Typesetter()
        self.kept = Path(app.doctreedir) / "passages"  # for a build that rewrites only some pages

    def finish(self, _app: Any, name: str, _template: str, context: dict[str, Any], _: Any) -> None:
        scripts = context["script_files"]
        scripts[:] = [js for js in scripts if not UNWANTED.search(f"{js.filename}{js.attributes}")]
        if name not in self.pages:
            return
        page = BeautifulSoup(context["body"], "html.parser")
        root = "../" * name.count("/")
        formulas, style = self.typesetter.set(page, name, root)
        if name == GLOSSARY:
            self.glossary.lead_to_passages(page)
        self.glossary.mark_passages(page, name)
        (kept := self.kept / f"{name}.json").parent.mkdir(parents=True, exist_ok=True)
        kept.write_text(json.dumps(search.passages(page, name)), encoding="utf-8")
        if self.pages[name].mark:
            self.glossary.link_first_uses(page, f"{root}{GLOSSARY}.html")
        context["body"] = restore(str(page), formulas)
        context["metatags"] += f"<style>{style}</style>" if style else ""

    def write(self, app: Any, error: Exception | None) -> None:
        if error is None and app.builder.format == "html":
            pages = [json.loads((self.kept / f"{n}.json").read_bytes()) for n in self.pages]
            search.write(pages, Path(app.outdir) / "_static")


def _skip_sphinxs_index(app: Any, _page: Any) -> None:
    """The book has a search of its own."""
    app.env.metadata[app.env.docname]["nosearch"] = True


def setup(app: Any) -> dict[str, bool]:
    pages = Pages()
    app.config.templates_path = [
        *app.config.templates_path,
        str(Path(__file__).with_name("templates")),
    ]
    app.connect("doctree-read", _skip_sphinxs_index)
    app.connect("chapters-run", pages.start)
    app.connect("html-page-context", pages.finish, priority=950)  # after all that adds to a page
    app.connect("build-finished", pages.write)
    return {"parallel_read_safe": True}
