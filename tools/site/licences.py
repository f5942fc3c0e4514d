"""Puts the licences of all that the site holds in one file at its top."""

from importlib.metadata import distribution
from pathlib import Path
from typing import Any

#: The book's own files, and what each covers.
FILES = {
    "The book's text and figures": "LICENSE-TEXT",
    "The book's code": "LICENSE",
    "MathJax, copyright The MathJax Consortium": "book/_static/mathjax.licence",
    "The Korean font": "book/_static/korean.licence",
}
#: The packages whose scripts or styles Sphinx copies into the site.
PACKAGES = (
    "sphinx sphinx-book-theme pydata-sphinx-theme myst-nb sphinx-copybutton sphinx-design "
    "sphinx-exercise sphinx-togglebutton"
)


def _write(app: Any, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    texts = {title: Path(app.srcdir, name).read_text("utf-8") for title, name in FILES.items()}
    for package in PACKAGES.split():
        files = [f for f in distribution(package).files or [] if f.parts[0].endswith(".dist-info")]
        texts[package] = "\n".join(f.read_text() for f in files if f.name.startswith("LICEN"))
    parts = [f"*** {title} ***\n\n{text.strip()}\n" for title, text in texts.items()]
    Path(app.outdir, "licences.txt").write_text("\n\n".join(parts), encoding="utf-8")


def setup(app: Any) -> dict[str, bool]:
    app.connect("build-finished", _write)
    return {"parallel_read_safe": True}
