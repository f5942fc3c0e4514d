"""Run a chapter on other inputs, as a reader would, and say what went wrong.

python -m tools.vary corrosion life=50 "truck=[250, 20]"    these inputs
python -m tools.vary corrosion --seed 1                     every input, moved at random
"""

import argparse
import ast
import base64
import io
import re
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode
from PIL import Image

from relcore.display.inputs import NO_LEDGER, NOTICE
from relcore.display.ledger import MIME
from tools import parameters
from tools.arithmetic import false_sums
from tools.book import Book, BookError, Page, only_quotes
from tools.kernels import AsyncForking
from tools.notebook import has_current_code
from tools.random_inputs import SPREAD, at_random
from tools.runs import Runs, execute, folder_of, stored_outputs


def run(page: Page, changes: Mapping[str, Any], quick: bool = False) -> list[NotebookNode]:
    """The code cells of the source, with what the notebook shows after these changes.

    A `quick` run, for the tests, has a forked kernel and keeps no pictures.
    """
    if unknown := changes.keys() - page.parameters.keys():
        raise BookError(
            f"There is no input {min(unknown)}. There are: {', '.join(page.parameters)}."
        )
    typed = {
        index: "" if only_quotes(cell) else parameters.changed(cell.source, changes)
        for index, cell in enumerate(page.myst.cells)
        if only_quotes(cell) or parameters.TAG in cell.metadata.get("tags", [])
    }
    first = next(k for k, cell in enumerate(page.myst.cells) if cell.cell_type == "code")
    trials = f"\n__import__('tools.trials').trials.set_up(pictures={not quick})"
    typed[first] = typed.get(first, page.myst.cells[first].source) + trials
    runs = Runs(page.book)
    with folder_of(page, {n: runs.read(n) for n in map(page.in_book, page.files)}) as folder:
        notebook = execute(page, folder, typed, AsyncForking if quick else AsyncKernelManager)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in cells:  # an error in showing a figure or an explorer does not stop a run
        if errors := [output for output in cell.outputs if output.output_type == "error"]:
            raise BookError("\n".join([f"{_name(cell)}: this cell failed.", *errors[0].traceback]))
    return cells


def words(outputs: list[NotebookNode]) -> str:
    """What a cell's outputs say."""
    shown = [output.get("data", {"text/plain": output.get("text")}) for output in outputs]
    return "\n".join(data.get("text/markdown") or data["text/plain"] for data in shown)


def faults(cells: list[NotebookNode]) -> Iterator[str]:
    if NOTICE not in "".join(words(cell.outputs) for cell in cells):
        yield "No notice says that the inputs are not the book's."
    for cell in cells:
        text, name = words(cell.outputs), _name(cell)
        if any(MIME in output.get("data", {}) for output in cell.outputs):
            yield f"{name}: a ledger judges on the changed inputs."
        for output in cell.outputs:
            if output.get("name") == "stderr":
                yield f"{name}: it warns: {output.text[:400]}"
        if found := re.search(r".*\bnan\b.*", text):
            yield f"{name}: it shows {found[0]}"
        yield from (f"{name}: false arithmetic: {claim}" for claim in false_sums(text))


def suspects(page: Page, cells: list[NotebookNode], changes: Mapping[str, Any]) -> Iterator[str]:
    """What may have been typed. An example with numbers of its own rightly shows up here too."""
    pairs = {n: zip(_flat(page.parameters[n].value), _flat(changes[n])) for n in changes}
    old = {str(was): n for n in changes for was, now in pairs[n] if was != now}
    old = {x.removesuffix(".0"): n for x, n in old.items() if len(x.strip("0.-")) >= 2}
    for cell, stored in zip(cells, stored_outputs(page)):
        text = words(cell.outputs)
        if not cell.outputs or NOTICE in text or NO_LEDGER in text:
            continue
        if text == words(stored) and all(map(_alike, _pictures(cell.outputs), _pictures(stored))):
            yield f"{_name(cell)}: did not change."
            continue
        for value, name in old.items():
            if found := re.search(
                rf".{{,30}}(?<![\d.]){re.escape(value)}(?![\d.]*[1-9]).{{,20}}", text
            ):
                yield f"{_name(cell)}: still has the book's {name}: {found[0]}"


def write(cells: list[NotebookNode], folder: Path) -> None:
    """All the text in one file, and all the pictures on a few sheets."""
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("sheet-*.png"):
        old.unlink()
    texts = [f"==== {_name(cell)}\n{words(cell.outputs)}\n" for cell in cells if cell.outputs]
    (folder / "outputs.txt").write_text("\n".join(texts), encoding="utf-8")
    pictures = [picture for cell in cells for picture in _pictures(cell.outputs)]
    for start in range(0, len(pictures), 6):
        sheet = Image.new("RGB", (1500, 1500), "white")
        for k, picture in enumerate(pictures[start : start + 6]):
            picture.thumbnail((740, 490))
            sheet.paste(picture, (750 * (k % 2), 500 * (k // 2)))
        sheet.save(folder / f"sheet-{start // 6 + 1}.png")


def _pictures(outputs: list[NotebookNode]) -> list[Image.Image]:
    found = []
    for data in (output.get("data", {}) for output in outputs):
        found += re.findall(r"base64,([^\"]+)", data.get("text/html", ""))[:1]
        found += [data["image/png"]] if "image/png" in data else []
    return [Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB") for png in found]


def _alike(one: Image.Image, other: Image.Image) -> bool:
    """A stored picture has fewer colours."""
    a, b = (picture.convert("L").reduce(4).tobytes() for picture in (one, other))
    return one.size == other.size and max(abs(x - y) for x, y in zip(a, b)) < 24


def _flat(value: Any) -> list[Any]:
    return (
        [x for part in value for x in _flat(part)] if isinstance(value, list | tuple) else [value]
    )


def _name(cell: NotebookNode) -> str:
    figure = cell.metadata.get("mystnb", {}).get("figure", {})
    return figure.get("name") or cell.source.partition("\n")[0][:70]


def main() -> int:
    parser = argparse.ArgumentParser("python -m tools.vary", usage=__doc__)
    parser.add_argument("chapter", help="its short name, such as corrosion")
    parser.add_argument("changes", nargs="*", metavar="name=value")
    parser.add_argument("--seed", type=int, help="move every other input at random")
    parser.add_argument("--spread", type=float, default=SPREAD, help="by up to this factor")
    parser.add_argument("--out", type=Path, help="where to write the outputs")
    asked = parser.parse_intermixed_args()
    page = Book().page(asked.chapter)
    changes = {}
    if asked.seed is not None:
        changes = at_random(page.package, page.parameters, asked.seed, asked.spread)
    for name, _, text in (change.partition("=") for change in asked.changes):
        try:
            changes[name] = ast.literal_eval(text)
        except (ValueError, SyntaxError):
            changes[name] = text
    print("Changed:", " ".join(f"{name}={value!r}" for name, value in changes.items()), flush=True)
    cells = run(page, changes)
    write(cells, folder := asked.out or page.book.root / "_build" / "varied" / page.stem)
    if has_current_code(page):
        print(*(f"Look at {suspect}" for suspect in suspects(page, cells, changes)), sep="\n")
    print(*(found := list(faults(cells))) or ["No faults."], f"See {folder}", sep="\n")
    return int(bool(found))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except BookError as error:
        sys.exit(re.sub(r"\x1b\[[\d;]*m", "", str(error)))
