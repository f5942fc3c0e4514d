"""A built deck in a browser: what is wrong with its slides, and pictures of them."""

import io
from pathlib import Path
from typing import Any

from PIL import Image

SCREENS = [(1280, 720), (1024, 768)]
SCRIPT = Path(__file__).with_name("review.js").read_text(encoding="utf-8")
ACROSS, DOWN, GAP = 2, 3, 12  # slides to a contact sheet, and pixels between them
THUMBNAIL = (960, 540)


def visit(tab: Any, url: str) -> None:
    tab.goto(url)
    tab.evaluate("window.deckReady")


def faults(tab: Any) -> list[tuple[int, str]]:
    """Each with the line of the source at which its slide begins. Every step is left showing."""
    found: dict[tuple[int, str], None] = {}
    for width, height in reversed(SCREENS):
        tab.set_viewport_size({"width": width, "height": height})
        found |= dict.fromkeys(map(tuple, tab.evaluate(SCRIPT)))
    return sorted(found)


def contact_sheets(tab: Any, folder: Path) -> list[Path]:
    """Each slide at full size, and the same six to a sheet."""
    for old in [*folder.glob("sheet-*.png"), *folder.glob("slide-*.png")]:
        old.unlink()
    sheets: list[Image.Image] = []
    width, height = (side + GAP for side in THUMBNAIL)
    for k in range(tab.evaluate("Reveal.getTotalSlides()")):
        tab.evaluate("k => Reveal.slide(k, 0, 999)", k)
        shot = Image.open(io.BytesIO(tab.screenshot(path=folder / f"slide-{k + 1:02}.png")))
        row, column = divmod(k % (ACROSS * DOWN), ACROSS)
        if row == column == 0:
            sheets.append(Image.new("RGB", (ACROSS * width + GAP, DOWN * height + GAP), "grey"))
        sheets[-1].paste(shot.resize(THUMBNAIL), (column * width + GAP, row * height + GAP))
    paths = [folder / f"sheet-{k}.png" for k in range(1, len(sheets) + 1)]
    for sheet, path in zip(sheets, paths):
        sheet.save(path, compress_level=1)
    return paths
