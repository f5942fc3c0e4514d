"""The directives `example` and `problem`, numbered like exercises, and titles that only fold."""

from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.util.docutils import SphinxDirective
from sphinx_exercise.nodes import solution_node


class Example(nodes.Admonition, nodes.Element):
    """The statement of an example, which the text then works."""


class Problem(nodes.Admonition, nodes.Element):
    """An exercise with no solution in the book."""


KINDS = {"example": Example, "problem": Problem}


class Box(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True
    has_content = True
    option_spec: ClassVar = {"label": directives.unchanged_required}

    def run(self) -> list[nodes.Node]:
        box = KINDS[self.name](classes=[self.name])
        title, _ = self.state.inline_text(f"({self.arguments[0]})", self.lineno)
        box += nodes.title("", "", *title)
        self.state.nested_parse(self.content, self.content_offset, box)
        if label := self.options.get("label"):
            box["names"].append(label)
            self.state.document.note_explicit_target(box)
        return [box]


def _number_references(app: Any, page: Any) -> None:
    """A bare `ref` to one of these boxes reads "Example 1.2", as one to an exercise does."""
    figures = app.env.toc_fignumbers
    for link in page.findall(nodes.reference):
        anchor = link.get("refid") or link.get("refuri", "").partition("#")[2]
        for kind in KINDS:
            for numbers in figures.values():
                if anchor in numbers.get(kind, {}) and link.astext().startswith("("):
                    number = ".".join(map(str, numbers[kind][anchor]))
                    link.children = [nodes.Text(f"{kind.capitalize()} {number}")]


def _unlink_solution_titles(page: Any) -> None:
    """The title is what a reader clicks to open a solution, so it must not lead away."""
    for solution in page.findall(solution_node):
        for link in list(solution[0].findall(nodes.reference)):
            link.parent.replace(link, link.children)


def _mend(app: Any, page: Any, _name: str) -> None:
    _number_references(app, page)
    _unlink_solution_titles(page)


def _name_the_numbers(_app: Any, config: Any) -> None:
    config.numfig_format |= {kind: f"{kind.capitalize()} %s" for kind in KINDS}


def setup(app: Any) -> dict[str, bool]:
    html = (lambda page, box: page.visit_admonition(box), lambda page, _: page.depart_admonition())
    for kind, node in KINDS.items():
        app.add_enumerable_node(node, kind, lambda box: box[0].astext(), html=html)
        app.add_directive(kind, Box)
    app.setup_extension("tools.site.problems")
    app.connect("config-inited", _name_the_numbers, priority=900)
    app.connect("doctree-resolved", _mend)
    return {"parallel_read_safe": True}
