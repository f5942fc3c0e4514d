"""The theme's launch buttons, and small repairs to its pages."""

from typing import Any

from tools.book import Book


def _add_buttons(app: Any, config: Any) -> None:
    """The theme fails on no address, and on one that is not a known host's, such as a local one."""
    options, forge = config.html_theme_options, Book(app.srcdir).forge
    options["repository_url"] = forge
    options["use_repository_button"] = bool(forge)
    options["launch_buttons"] = {}
    if forge:
        options["launch_buttons"] = {
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        }
    if forge.startswith("https://github.com/"):
        options["launch_buttons"]["colab_url"] = "https://colab.research.google.com"


def _mend_roles(_app: Any, _name: str, _template: str, context: dict[str, Any], _: Any) -> None:
    """docutils gives a list of citations children that a screen reader does not count as items."""
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


class _Sidebars:
    """A listing of code is not in the contents, so its sidebar depends only on how deep it lies."""

    def __init__(self) -> None:
        self.made: dict[tuple[Any, ...], str] = {}

    def share(self, _app: Any, name: str, _template: str, context: dict[str, Any], _: Any) -> None:
        make, depth = context["toctree"], name.count("/")

        def once(**options: Any) -> str:
            if (key := (depth, *options.items())) not in self.made:
                self.made[key] = make(**options)
            return self.made[key]

        if name.startswith("_modules/"):
            context["toctree"] = once


def setup(app: Any) -> dict[str, bool]:
    app.connect("config-inited", _add_buttons)
    app.connect("html-page-context", _mend_roles)
    app.connect("html-page-context", _Sidebars().share, priority=100)  # before the theme asks
    return {"parallel_read_safe": True}
