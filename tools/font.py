"""Cut the site's Korean font from Noto Sans CJK: python -m tools.font NotoSansCJK-Regular.ttc"""

import re
import sys

from fontTools import subset
from fontTools.ttLib import TTCollection

from tools.book import ROOT, Book

FONT = ROOT / "book/_static/korean.woff"


def korean_in(book: Book) -> set[str]:
    """The Hangul and the Chinese characters in a book. book.css gives the font the same ranges."""
    text = "".join(
        path.read_text(encoding="utf-8")
        for path in [*book.bibliographies, *(p for p in (book.root / "book").rglob("*.ipynb"))]
        + [page.source for page in book.pages]
    )
    return set(re.findall("[\u4e00-\u9fff\uac00-\ud7a3\uf900-\ufaff]", text))


def cut(collection: str) -> None:
    """Keep those, and the 2,350 syllables of everyday Korean, which EUC-KR codes in two bytes."""
    syllables = map(chr, range(0xAC00, 0xD7A4))
    wanted = korean_in(Book()) | {s for s in syllables if len(s.encode("euc-kr")) == 2}
    fonts = TTCollection(collection).fonts
    font = next(font for font in fonts if font["name"].getDebugName(1) == "Noto Sans CJK KR")
    options = subset.Options(hinting=False, desubroutinize=True, layout_features=[], name_IDs=["*"])
    cutter = subset.Subsetter(options)
    cutter.populate(text="".join(wanted))
    cutter.subset(font)
    font.flavor = "woff"
    font.save(FONT)


if __name__ == "__main__":
    cut(sys.argv[1])
