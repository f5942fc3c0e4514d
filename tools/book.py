"""What the book is made of: its pages in order, and the files that each chapter needs."""

import json
import os
import re
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import nbformat
import yaml
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from myst_parser.config.main import MdParserConfig
from nbformat import NotebookNode

from relcore.display import inputs
from tools import parameters
from tools.problems import published

ROOT = Path(__file__).resolve().parent.parent
LEDGER = "book/reproduction.csv"


class BookError(Exception):
    """A fault in the book's source, with a message that its author can act on."""


@dataclass(frozen=True)
class Page:
    """An entry of _toc.yml. `name` is its path without a suffix.

    A chapter has a `number`. An appendix has a `letter`, and so has a paper's page of results: P1.
    """

    book: "Book"
    name: str
    number: int | None
    letter: str = ""

    @property
    def mark(self) -> str:
        """What the numbers of its figures and equations begin with."""
        return self.letter or str(self.number or "")

    @property
    def called(self) -> str:
        """As in "Chapter 3", or nothing if it goes by its title."""
        if self.is_results or not self.mark:
            return ""
        return f"Appendix {self.letter}" if self.letter else f"Chapter {self.number}"

    @property
    def full_title(self) -> str:
        """As in "Chapter 3, Simulation"."""
        title = re.findall(r"(?m)^# (.+)", self.text)[:1] or [self.stem]
        return ", ".join(filter(None, [self.called, *title]))

    @property
    def is_results(self) -> bool:
        return self.name.endswith("/results")

    @property
    def source(self) -> Path:
        text = self.book.root / f"{self.name}.md"
        return text if text.exists() else self.notebook

    @property
    def notebook(self) -> Path:
        return self.book.root / f"{self.name}.ipynb"

    @property
    def stem(self) -> str:
        """Its short name. A page of results goes by its paper's."""
        return self.notebook.parent.name if self.is_results else self.notebook.stem

    @cached_property
    def is_chapter(self) -> bool:
        """Whether the source is MyST text with code, from which a notebook is generated."""
        return self.source.suffix == ".md" and is_myst_markdown_notebook(
            self.source.read_text(encoding="utf-8")
        )

    @cached_property
    def problems(self) -> published.Published | None:
        """What the directive `problems` stands for, if the page has it."""
        if not published.MARK.search(self.source.read_text(encoding="utf-8")):
            return None
        if not published.path(self.book.root, self.stem).exists():
            raise BookError(
                f"{self.name}.md asks for problems. Write course/problems/"
                f"{self.stem.replace('-', '_')}.py, and run make refresh NOTEBOOKS={self.stem}."
            )
        return published.read(self.book.root, self.stem)

    @cached_property
    def text(self) -> str:
        """The source, with its problems written out."""
        text = self.source.read_text(encoding="utf-8")
        return published.expand(text, self.problems, self.is_chapter) if self.problems else text

    @cached_property
    def myst(self) -> NotebookNode:
        """The source as cells with no outputs. `metadata.source_map` has each cell's line."""
        if self.source == self.notebook:
            return nbformat.read(self.notebook, as_version=4)
        return _cells(self.text, frozenset(self.book.syntax.enable_extensions))

    @property
    def code_cells(self) -> list[NotebookNode]:
        return [cell for cell in self.myst.cells if cell.cell_type == "code"]

    @property
    def code(self) -> list[str]:
        return [cell.source for cell in self.code_cells]

    @property
    def package(self) -> Path:
        """The folder beside the chapter, whose code draws, lays out and judges."""
        return self.source.parent / self.notebook.stem.replace("-", "_")

    @cached_property
    def parameters(self) -> dict[str, parameters.Parameter]:
        """The inputs of all its structures."""
        found: dict[str, parameters.Parameter] = {}
        for index, cell in enumerate(self.myst.cells):
            if parameters.TAG in cell.metadata.get("tags", []):
                try:
                    given = parameters.read(cell.source)
                except ValueError as error:
                    raise BookError(f"{self.place(index)}: {error}") from None
                if twice := given.keys() & found.keys():
                    raise BookError(f"{self.place(index)}: {min(twice)} is an input already.")
                found |= given
        return found

    @property
    def record_name(self) -> str:
        return f"{self.package.name}/{inputs.RECORD}"

    def record(self) -> bytes:
        """What lets a notebook tell that its inputs, data or model are no longer the book's."""
        own = (*(f"{page.package.name}/" for page in self.book.chapters), "../")
        files = {n: inputs.digest(self.source.parent / n) for n in self.files}
        content = {
            "inputs": {name: given._asdict() for name, given in self.parameters.items()},
            "files": {name: mark for name, mark in files.items() if not name.startswith(own)},
        }
        return (json.dumps(content, ensure_ascii=False, indent=1) + "\n").encode()

    def place(self, cell: int, line: int = 0) -> str:
        """For a message: the file, and a line counted from the start of a cell."""
        starts = self.myst.metadata.get("source_map")
        return f"{self.name}{self.source.suffix}" + (f":{starts[cell] + line}" if starts else "")

    @cached_property
    def files(self) -> list[str]:
        """All that the code may read, as paths from the chapter's folder.

        These are its `package` and any other of its folder that it imports, the folder's Python
        files and `data`, and whatever the text offers for download.
        """
        folder = self.source.parent
        prose = "\n".join(cell.source for cell in self.myst.cells if cell.cell_type == "markdown")
        offered = re.findall(r"\{download\}`(?:[^`<]*<)?([^`>]+)>?`", prose)
        if absent := [name for name in offered if not (folder / name).is_file()]:
            raise BookError(f"{self.name}.md offers {absent[0]} for download, which is missing.")
        found = [*folder.glob("*.py"), *kept_files(folder / "data")]
        code = "\n".join(
            [*self.code, *(path.read_text("utf-8") for path in self.package.glob("*.py"))]
        )
        for page in self.book.chapters:
            imports = rf"(?m)^\s*(from|import) {page.package.name}\b"
            if page == self or (page.source.parent == folder and re.search(imports, code)):
                found += page.package.glob("*.py")
                offered += [page.record_name] if page.parameters else []
        return sorted({*offered, *(path.relative_to(folder).as_posix() for path in found)})

    def in_book(self, name: str) -> str:
        """One of `files`, as a path from the top of the book."""
        return Path(os.path.normpath(Path(self.name).parent / name)).as_posix()


class Book:
    """A folder with _config.yml and _toc.yml. Each file is read once."""

    def __init__(self, root: Path = ROOT) -> None:
        self.root = Path(root).resolve()
        config = self._yaml("_config.yml")
        repository = config.get("repository", {})
        self.title: str = config["title"]
        self.repository: str = (repository.get("url") or "").rstrip("/")
        self.branch = str(repository.get("branch") or "main")
        self.site: str = (config.get("html", {}).get("baseurl") or "").rstrip("/")
        self.bibliographies = [self.root / name for name in config["bibtex_bibfiles"]]
        self.syntax = MdParserConfig(enable_extensions=config["parse"]["myst_enable_extensions"])

    @cached_property
    def pages(self) -> list[Page]:
        contents = self._yaml("_toc.yml")
        pages, chapters = [Page(self, contents["root"], None)], count(1)
        papers, appendices = (f"P{k}" for k in count(1)), iter(ascii_uppercase)
        for part in contents.get("parts", []):
            for entry in part["chapters"]:
                name = re.sub(r"\.(md|ipynb)$", "", entry["file"])
                if name.endswith("/results"):
                    pages.append(Page(self, name, None, next(papers)))
                elif part.get("caption") == "Appendices":
                    pages.append(Page(self, name, None, next(appendices)))
                else:
                    pages.append(Page(self, name, next(chapters) if part.get("numbered") else None))
        if absent := [page.name for page in pages if not page.source.exists()]:
            raise BookError(f"_toc.yml lists {absent[0]}, but there is no {absent[0]}.md.")
        return pages

    @property
    def chapters(self) -> list[Page]:
        return [page for page in self.pages if page.is_chapter]

    @property
    def forge(self) -> str:
        """The repository's web address, if it is on a host whose pages we know how to link to."""
        known = re.match(r"https://(github|gitlab)\.com/", self.repository)
        return self.repository.removesuffix(".git") if known else ""

    def page(self, wanted: str) -> Page:
        """The page with this short name, such as "corrosion", or with this path."""
        for page in self.pages:
            if wanted == page.stem or Path(wanted).resolve().with_suffix(".ipynb") == page.notebook:
                return page
        names = ", ".join(page.stem for page in self.pages)
        raise BookError(f"_toc.yml has no page '{wanted}'. Choose from: {names}.")

    def _yaml(self, name: str) -> dict[str, Any]:
        return yaml.safe_load((self.root / name).read_text(encoding="utf-8"))


@cache
def _cells(text: str, extensions: frozenset[str]) -> NotebookNode:
    """Every `Book` that has this text shares the result, so copy it before you change it."""
    syntax = MdParserConfig(enable_extensions=set(extensions))
    return read_myst_markdown_notebook(text, syntax, add_source_map=True)


def only_quotes(cell: NotebookNode) -> bool:
    """Whether a cell only makes numbers for the prose, and so is left out of the notebook."""
    tags = set(cell.metadata.get("tags", []))
    return "remove-cell" in tags and not tags & {published.ANSWERS, published.CHECKS}


def kept_files(folder: Path) -> list[Path]:
    """The files under a folder, less hidden ones and Python's caches."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(
            part.startswith((".", "__pycache__")) for part in path.relative_to(folder).parts
        )
    ]
