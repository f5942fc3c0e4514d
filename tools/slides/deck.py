"""A deck as one page of HTML."""

from collections.abc import Callable
from html import escape

from tools.book import BookError, Page
from tools.slides import source
from tools.slides.material import Material
from tools.slides.pieces import piece
from tools.slides.source import ANSWER, COLUMN, PAUSE, PIECE, Chunk, Slide
from tools.slides.text import Text, Unknown, page_title

PAGE = """<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}: slides</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="reveal/reveal.css">
<link rel="stylesheet" href="slides.css">
</head>
<body>
<main class="reveal"><div class="slides">
{slides}
</div></main>
<script src="reveal/reveal.js"></script>
<script src="reveal/notes.js"></script>
<script src="slides.js"></script>
<script src="../_static/mathjax/tex-chtml.js"></script>
</body>
</html>
"""


class Deck:
    def __init__(self, material: Material) -> None:
        self.page: Page = material.page
        self.text = Text(material)
        self.title = page_title(self.page)

    def html(self) -> str:
        slides = source.read(self.page)
        sections = [self._slide(slide, k, len(slides)) for k, slide in enumerate(slides, 1)]
        return PAGE.format(title=escape(self.title), slides="\n".join(sections))

    def _slide(self, slide: Slide, number: int, count: int) -> str:
        page, body = self.page, self._body(slide)
        chapter = f"Chapter {page.number}" if page.number else "The chapter"
        if number == 1:
            kind = "title"
            head = f'<p class="kicker">{escape(page.book.title)} · {chapter}</p>'
            head += f"<h1>{self.text.inline(self.title)}</h1>"
            foot = f'<a href="../{page.name}.html">Read the chapter</a>'
            foot += '<a href="index.html">All the decks</a>'
            foot += "<span>Space: next · F: full screen · S: speaker’s view</span>"
        else:
            kind = "question" if slide.is_question else ""
            head = '<p class="kicker">Question for the class</p>' if slide.is_question else ""
            head += f"<h2>{self._placed(self.text.inline, Chunk(slide.line, slide.title))}</h2>"
            foot = f"<span>{chapter} · {self.text.inline(self.title)}</span>"
            foot += f"<span>{number} / {count}</span>"
        notes = self._placed(self.text.block, slide.notes).replace(' class="fragment"', "")
        return (
            f'<section data-line="{slide.line}"><div class="sheet {kind}"><header>{head}</header>'
            f'{body}<footer>{foot}</footer></div><aside class="notes">{notes}</aside></section>'
        )

    def _body(self, slide: Slide) -> str:
        """A pause holds back what follows it in its column, and an answer is boxed as well."""
        columns, is_open = [""], False
        for chunk in slide.body:
            if chunk.text in (PAUSE, ANSWER, COLUMN):
                columns[-1] += "</div>" * is_open
                is_open = chunk.text != COLUMN
                if is_open:
                    kind = "answer" if chunk.text == ANSWER else "step"
                    columns[-1] += f'<div class="fragment {kind}">'
                elif len(columns) == 1:
                    columns.append("")
                else:
                    where = source.place(self.page, chunk.line)
                    raise BookError(f"{where}: a slide has two columns at most.")
            else:
                columns[-1] += self._chunk(chunk)
        columns[-1] += "</div>" * is_open
        inner = "".join(f'<div class="column">{column}</div>' for column in columns)
        return f'<div class="body">{inner}</div>'

    def _chunk(self, chunk: Chunk) -> str:
        if found := PIECE.match(chunk.text):
            kind, name, options = found.groups()
            return self._placed(lambda _: piece(self.text, kind, name, options, chunk.line), chunk)
        return self._placed(self.text.block, chunk)

    def _placed(self, render: Callable[[str], str], chunk: Chunk) -> str:
        """Any fault is given its file and line."""
        try:
            return render(chunk.text)
        except BookError as error:
            at = max(chunk.text.find(error.markup), 0) if isinstance(error, Unknown) else 0
            line = chunk.line + chunk.text.count("\n", 0, at)
            raise BookError(f"{source.place(self.page, line)}: {error}") from None
