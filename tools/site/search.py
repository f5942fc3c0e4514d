"""The passages of each page, for search.js, and the anchors that an old address may name."""

import json
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag

from tools.site.ancestry import is_within
from tools.site.glossary import GLOSSARY

BLOCKS = ["h1", "h2", "h3", "h4", "p", "li", "dt", "dd", "tr"]
FURNITURE = ["summary", "form", "thead", "pre"]


def passages(page: BeautifulSoup, name: str) -> dict[str, Any]:
    """Each is its address, its section's title, its text, and the words that it marks as terms.

    A passage that has no anchor is given one.
    """
    found, heading, is_results = [], "", name.endswith("/results")
    # A ledger's rows are found on their paper's page, and not again on the scorecard.
    passed_over = ["relcore-explorer", "progress-table", *["relcore-ledger"] * (not is_results)]
    for count, block in enumerate(page.find_all(BLOCKS)):
        if is_within(block, [*FURNITURE, "tr"], passed_over):
            continue
        holds_others = block.name != "tr" and block.find(BLOCKS)
        if holds_others or "take-away" in block.get_attribute_list("class"):
            continue
        cells = block.find_all(["td", "th"]) or [block]
        texts = [_text(cell) for cell in cells]
        if is_results and (table := block.find_parent("table")):  # to tell printed from ours
            heads = [_text(cell) for cell in table.select("thead th")]
            texts = [f"{head}: {text}" for head, text in zip(heads, texts) if text] or texts
        text = " · ".join(filter(None, texts))
        marked = [_text(tag) for tag in block.find_all(["em", "strong"])]
        if block.name in BLOCKS[:4]:
            heading, marked = text, [text]
        if name == GLOSSARY and block.name == "tr" and (link := block.find("a")):
            address = "book/reference/" + str(link["href"])
            found.append([address, "Glossary", text, _text(link).split("; ")])
        elif text:
            block["id"] = block.get("id") or f"p{count}"
            found.append([f"#{block['id']}", heading, text, marked])
    ids = [
        str(tag["id"])
        for tag in page.select("section[id], figure[id], div[id], section > span[id]")
    ]
    title = page.find("h1")
    return {"name": name, "title": _text(title) if title else name, "passages": found, "ids": ids}


def write(pages: list[dict[str, Any]], static: Path) -> None:
    """As scripts, since a page that is read from a disk may load nothing else."""
    anchors = {page["name"]: page.pop("ids") for page in pages}
    for name, content in {"passages": pages, "anchors": anchors}.items():
        data = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
        (static / f"{name}.js").write_text(f"var BOOK_{name.upper()} = {data};\n", "utf-8")


def _text(tag: Tag) -> str:
    words = (
        s
        for s in tag.strings
        if not (s.parent and "headerlink" in s.parent.get_attribute_list("class"))
    )
    return " ".join("".join(words).split())
