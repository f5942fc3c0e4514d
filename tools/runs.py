"""Run chapters side by side, and never run one twice on the same inputs.

A chapter runs in an empty folder that holds only its `files`, so those, its code, relcore and the
installed packages are all that can decide its outputs. A run is kept under a digest of them.
"""

import ast
import hashlib
import importlib.metadata
import json
import os
import re
import sys
import tempfile
import time
from collections.abc import Collection, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_output

from relcore.display.inputs import RECORD
from relcore.display.ledger import MIME, Row, write_rows
from relcore.display.text import GLUED
from tools import palette
from tools.book import LEDGER, Book, BookError, Page, kept_files, only_quotes

#: The outputs of each code cell of a chapter's source.
Outputs = list[list[NotebookNode]]
TIMEOUT = 300  # seconds for one cell


class Runs:
    """The outputs of a book's chapters, by name, and the ledger that follows from them."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.outputs: dict[str, Outputs] = {}
        code = [*kept_files(book.root / "relcore"), Path(__file__), Path(palette.__file__)]
        self._common = digest(
            [sys.version, _packages(), [path.read_bytes().hex() for path in code]]
        )

    def run(self, pages: Collection[Page]) -> None:
        """Bring these chapters' outputs up to date. Readers of the ledger wait for the rest."""
        readers = [page for page in pages if LEDGER in map(page.in_book, page.files)]
        # Size is a fair guess at running time, and the longest should not start last.
        others = sorted(set(pages) - set(readers), key=lambda page: -page.source.stat().st_size)
        for batch in (others, readers):
            pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
            try:
                self.outputs |= dict(zip([page.name for page in batch], pool.map(self._one, batch)))
            finally:
                pool.shutdown(cancel_futures=True)

    def rows(self) -> list[Row]:
        """The rows of every ledger that a paper's chapter shows; as stored, if it was not run."""
        papers = [page for page in self.book.pages if page.name.startswith("book/papers/")]
        return [
            Row(*row)
            for page in sorted(papers, key=lambda page: page.notebook)
            for cell in self.outputs.get(page.name) or stored_outputs(page)
            for output in cell
            for row in output.get("data", {}).get(MIME, {}).get("rows", [])
        ]

    def read(self, name: str) -> bytes:
        """A file of the book. One that is generated is made afresh, so that it cannot be stale."""
        if name.endswith(f"/{RECORD}"):
            return next(p for p in self.book.chapters if p.in_book(p.record_name) == name).record()
        if name != LEDGER:
            return (self.book.root / name).read_bytes()
        with tempfile.TemporaryDirectory() as folder:
            write_rows(self.rows(), Path(folder, "ledger.csv"))
            return Path(folder, "ledger.csv").read_bytes()

    def keep(self, page: Page, outputs: Outputs, files: dict[str, bytes]) -> Outputs:
        """Record what a chapter gave with these files, in the form in which it is published."""
        text = re.sub(
            r'("image/png": "|data:image/png;base64,)((?:[\w+/=]|\\n)+)',
            lambda found: found[1] + palette.smaller(found[2].replace("\\n", "")),
            json.dumps({"key": self._key(page, files), "outputs": outputs}),
        )
        path = self._path(page)
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(f".{os.getpid()}")
        partial.write_text(text, encoding="utf-8")
        partial.replace(path)
        return nbformat.from_dict(json.loads(text)["outputs"])

    def _one(self, page: Page) -> Outputs:
        files = {name: self.read(name) for name in map(page.in_book, page.files)}
        if self._path(page).exists():
            kept = json.loads(self._path(page).read_text(encoding="utf-8"))
            if kept["key"] == self._key(page, files):
                return nbformat.from_dict(kept["outputs"])
        start = time.perf_counter()
        with folder_of(page, files) as folder:
            notebook = execute(page, folder)
        print(f"Ran {page.stem} in {time.perf_counter() - start:.0f} s", flush=True)
        return self.keep(page, outputs_of(notebook), files)

    def _key(self, page: Page, files: dict[str, bytes]) -> str:
        return digest([self._common, page.code, {name: files[name].hex() for name in files}])

    def _path(self, page: Page) -> Path:
        return self.book.root / "_build" / "runs" / f"{page.name}.json"


@cache
def _packages() -> list[str]:
    return sorted({f"{d.name} {d.version}" for d in importlib.metadata.distributions()})


@contextmanager
def folder_of(page: Page, files: Mapping[str, bytes]) -> Iterator[Path]:
    """A place to run a chapter in, among these files of the book and no others."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch, page.name).parent
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            Path(scratch, name).write_bytes(content)
        yield folder


def quoting(code: str) -> str:
    """Such a cell is not in the notebook, so it sees the notebook's names and must leave none."""
    return f"exec({code!r}, globals() | {{'glue': __import__('relcore.display').display.glue}})"


def execute(
    page: Page,
    folder: Path,
    typed: Mapping[int, str] | None = None,
    kernels: type[AsyncKernelManager] = AsyncKernelManager,
) -> NotebookNode:
    """A copy of the source, run in a folder, with nothing that changes from run to run.

    `typed` has other code for some of the cells, by their place.
    """
    notebook = nbformat.from_dict(json.loads(json.dumps(page.myst)))
    for index, cell in enumerate(notebook.cells):
        cell.source = quoting(cell.source) if only_quotes(cell) else cell.source
        cell.source = (typed or {}).get(index, cell.source)
    reached = [0]
    client = NotebookClient(
        notebook,
        timeout=TIMEOUT,
        kernel_name="python3",
        kernel_manager_class=kernels,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": folder}},
        on_cell_start=lambda cell, cell_index: reached.append(cell_index),
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
    )
    # The book's own relcore, whichever is installed; and one thread, as chapters share the cores.
    path = os.pathsep.join(filter(None, [str(page.book.root), os.environ.get("PYTHONPATH")]))
    try:
        return client.execute(env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"})
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        raise BookError(f"{page.place(reached[-1])}: this cell failed.\n{error}") from None


def outputs_of(notebook: NotebookNode) -> Outputs:
    """Those of the cells that come from the source, which the one that fetches does not."""
    return [
        cell.outputs
        for cell in notebook.cells
        if cell.cell_type == "code" and "fetch" not in cell.metadata.get("tags", [])
    ]


def stored_outputs(page: Page) -> Outputs:
    if not page.notebook.exists():
        return []
    notebook = nbformat.read(page.notebook, as_version=4)
    outputs = outputs_of(notebook)
    for place, texts in notebook.metadata.get("generated", {}).get("quoted", []):
        outputs.insert(place, [_glued(name, text) for name, text in texts])
    return outputs


def quoted(outputs: list[NotebookNode]) -> dict[str, str]:
    """The numbers that a cell offers to the prose."""
    return {
        output.metadata.scrapbook.name: ast.literal_eval(output.data[f"{GLUED}text/plain"])
        for output in outputs
        if "scrapbook" in output.get("metadata", {})
    }


def _glued(name: str, text: str) -> NotebookNode:
    data = {f"{GLUED}text/plain": repr(text), "text/plain": ""}
    marks = {"scrapbook": {"name": name, "mime_prefix": GLUED}}
    return new_output("display_data", data, metadata=marks)


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]
