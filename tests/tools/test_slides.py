"""Decks for the small book, with outputs that are written out here."""

import base64
import io
import json

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_output
from PIL import Image

from relcore.display.text import GLUED
from tools.book import Book, BookError
from tools.labels import Labels
from tools.slides import rules, source
from tools.slides.deck import Deck
from tools.slides.material import Figure, Material
from tools.slides.pieces import piece
from tools.slides.settings import Grid
from tools.slides.text import Text

NOTES = "Notes: " + "word " * source.MIN_NOTES + "\n"
SHOWN = [
    {"text/markdown": "| mode | index |\n|:--|--:|\n| sway | 1 |\n| beam | 2 |\n| both | 3 |"},
    {"text/markdown": "<!-- a -->\nFirst the mode.\n\n$$\na = 1\n$$\n\n<!-- z -->\nThen the rest."},
    {"text/html": "<div><table><tr><th>Calls</th><td>1.20e-04</td></tr></table></div>"},
]
OUTPUTS = [
    [new_output("display_data", data) for data in SHOWN],
    [
        new_output(
            "display_data",
            {f"{GLUED}text/plain": repr("−2.5\u00a0×\u00a010⁻¹²")},
            metadata={"scrapbook": {"name": "ratio"}},
        )
    ],
    [new_output("stream", text="one <b>\ntwo\nn = 10:  -1.5  9.2e-05\nn = 50: 21,262 4%\n")],
    [],
]


def write(root, text, name="one"):
    (root / source.FOLDER).mkdir(exist_ok=True)
    (root / source.FOLDER / f"{name}.md").write_text(text, encoding="utf-8")
    return Book(root).page("one")


STORED = {
    "sliders": [
        {"label": "Steel", "values": ["a", "b"], "start": 1},
        {"label": "Load", "values": ["−1", "1", "2"], "start": 0},
    ],
    "readouts": ["Index at 75 years", "Chance"],
    "pool": [[0, 0], "3.0", "2.5", "2.7", "9.0 × 10⁻⁴", "1.0 × 10⁻³", "0"],
    "frames": [[0, 0, 6, 6]] * 3 + [[0, 0, 1, 4], [0, 0, 2, 5], [0, 0, 3, 5]],
}
GRID = f'<script type="application/json">{json.dumps(STORED)}</script>'
EXPLORER = "{explorer}`1`\nSetting: Load = -1\nSetting: Load = 1\nShows: Index at 75 years falls"


def with_explorer(root, text):
    page = write(root, text)
    material = Material(page, OUTPUTS, Labels(page.book))
    material.explorers["1"] = GRID
    return material


@pytest.fixture
def slide(small_book):
    """The slide made from a body, which begins on line 2."""

    def made(body):
        page = write(small_book, f"## Title\n{body}\n")
        html = Deck(Material(page, OUTPUTS, Labels(page.book))).html()
        return BeautifulSoup(html, "html.parser")("section")[1]

    return made


def texts(slide, selector):
    return [" ".join(found.get_text(" ").split()) for found in slide.select(selector)]


def test_numbers_and_references_are_the_chapters(slide):
    made = slide(
        "{glue:text}`ratio` in {ref}`two`, {ref}`first`, {eq}`margin` {cite:p}`cho1987`\n\n"
        "$p = {glue:text}`ratio`$\n{equation}`margin`"
    )
    assert texts(made, ".column p") == [
        "−2.5 × 10⁻¹² in Chapter 2, Example 1.1, (1.1) (Cho and Koo, 1987)",
        r"\(p = {-2.5\times 10^{-12}}\)",
    ]
    assert texts(made, ".equation") == [r"\[g = R \] \[{}- S \] (1.1)"]


@pytest.mark.parametrize(
    ("line", "selector", "expected"),
    [
        ("{output}`sway` rows=1,3 columns=2", "tr", ["index", "1", "3"]),
        ("{output}`sway` rows=2-3 steps", ".fragment", ["beam 2", "both 3"]),
        ("{output}`First the` parts=a,z steps", ".fragment", ["Then the rest."]),
        ("{output}`First the` parts=a..z", ".equation", [r"\[a = 1 \]"]),
        ("{output}`Calls` parts=Calls", "tr", ["Calls 1.20 × 10⁻⁴"]),
        ("{ref}`the box <first>`", ".column", ["the box"]),
        ("{output}`Calls`", "tr", ["Calls 1.20 × 10⁻⁴"]),
        ("{output}`two` lines=1", "pre", ["one <b>"]),
        ("{printed}`n = 10: ?`, {printed}`10: # ?`", ".column", ["−1.5, 9.2 × 10⁻⁵"]),
        ("{printed}`two ... 50: ?` ${printed}`50: # ?`$", ".column", [r"21,262 \({4\%}\)"]),
        ("**Step 1. A.** a\n\n**Step 2.** b", ".column", ["Step 1. A. a Step 2. b"]),
        ("**Step 5. A.** a\n\n**Step 6.** b", ".column", ["A. a b"]),
        ("{code}`print(2`", "pre", ["print(2 * (STRENGTH - load))"]),
        ("a\n. . .\nb\n|||\n+ c\n+ d\n\nAnswer: e", ".fragment", ["b", "c", "d", "e"]),
        ("a\n. . .\nb\n|||\nc\nNotes: d\n\ne", ".column, .notes", ["a b", "c", "d e"]),
        ("```\n## a\nNotes: b\n```", "pre", ["## a Notes: b"]),
    ],
)
def test_marks_and_options_show_what_they_say(slide, line, selector, expected):
    assert texts(slide(line), selector) == expected


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("{figure}`nope`", ":2: one has no figure 'nope'"),
        ("{explorer}`1`", ":2: one has no explorer '1'"),
        ("{equation}`first`", ":2: one has no equation 'first'. It has: margin"),
        ("a\n\nb\n{glue:text}`nope`", ":5: one has no glued number 'nope'. It has: ratio"),
        ("Notes: a\n\n{cite:t}`nope`", ":4: .* names nothing"),
        ("see {figure}`a`", ":2: .* must begin a line"),
        ("```{note}\na\n```", ":2: A deck has no directives"),
        ("{output}`nope`", ":2: No output"),
        ("{output}`First the` parts=1", ":2: No one part has the name '1'. The names are: a, z"),
        ("{output}`mode`", ":2: 2 outputs"),
        ("{output}`sway` rows=0-2", ":2: rows=0-2 must pick from 1-3"),
        ("{output}`sway` row=1", ":2: This output has no option 'row'"),
        ("a\n|||\nb\n|||", ":5: a slide has two columns at most"),
        ("a\n{printed}`n = #: ?`", ":3: .* must match one printed number, and not 2"),
        ("{printed}`n = 5: ?`", ":2: .* must match one printed number, and not 0"),
        ("Setting: a = 1", ":2: this line must follow an explorer"),
        ("Handout: omit", ":2: Handout: must be blank or keep"),
        ("# Part", ":2: a slide begins with ##"),
        ("```\na", ":1: a block of code is never closed"),
    ],
)
def test_a_fault_is_given_its_file_and_line(slide, body, message):
    with pytest.raises(BookError, match=f"book/slides/one.md{message}"):
        slide(body)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Question: Why?", "Why?", "a question for the class must come"),
        (EXPLORER, "", "no explorer"),
        (EXPLORER, "", "a question needs an answer"),
        ("Shows: Index at 75 years falls", "", "an explorer needs Setting: and Shows:"),
        ("Shows:", "Handout: keep\nShows:", "the handout cannot keep it"),
        (
            "falls",
            "rises",
            "not so that 'Index at 75 years rises'. The explorer reads 3.0, then 2.5",
        ),
        ("At 75?", "At fifty?", "the question does not say 75"),
        ("Index at 75 years falls", "Index at 50 years falls", "The read-outs are: Index at 75"),
        ("Load = 1", "Load = 7", "no value of 'Load' '7'. It has: −1; 1; 2"),
        ("Load = 1", "Wind = 1", "no slider 'Wind'"),
        ("Few", "{output}`two`", "console text"),
        ("Few", "{output}`First the` parts=z", "begins in the middle of a working"),
        ("Notes: word", "Notes:", "needs notes"),
        ("Few", "many " * source.MAX_WORDS, "has 63 words"),
    ],
)
def test_each_rule_can_be_broken(small_book, old, new, message):
    good = f"{NOTES}## Question: Why?\nFew\n\nAt 75?\n{NOTES}## So\n{EXPLORER}\n{NOTES}"
    assert rules.broken_rules(with_explorer(small_book, good)) == []
    broken = with_explorer(small_book, good.replace(old, new))
    assert message in " ".join(rules.broken_rules(broken))


@pytest.mark.parametrize(
    ("loads", "claim", "is_so"),
    [
        ("-1 1", "Index at 75 years falls", True),
        ("-1 1 2", "Index at 75 years falls", False),
        ("-1 1 2", "Index at 75 years dips", True),
        ("1 2 -1", "Index at 75 years dips", False),
        ("1 2 -1", "Index at 75 years rises", True),
        ("-1 1", "Chance rises", True),  # by the power of ten
        ("1 2", "Chance stays", True),
        ("-1 2", "Chance stays", False),
        ("-1 1", "Index at 75 years is below 2.6", True),
        ("1 -1", "Index at 75 years is below 2.6", False),
        ("1", "Index at 75 years is above Chance", True),
        ("1", "Index at 75 years is 2.5", True),
        ("1", "Index at 75 years is 2", False),
    ],
)
def test_a_claim_is_held_to_the_read_outs(loads, claim, is_so):
    grid = Grid(GRID)
    assert grid.holds(claim, [grid.setting(f"Load = {load}") for load in loads.split()]) == is_so


def test_paper_gets_the_last_setting_and_a_table_of_all(small_book):
    html = Deck(with_explorer(small_book, f"## So\n{EXPLORER}\n")).html()
    mark = BeautifulSoup(html, "html.parser").select_one("[data-setting]")
    assert mark["data-setting"] == "[1, 1]"
    assert texts(mark, "tr") == ["Load Index at 75 years", "−1 3.0", "1 2.5"]


def test_what_may_give_an_answer_away_is_withheld_unless_the_author_says(small_book):
    slides = {
        "Question: a": False,
        "Question: b": False,
        "c": True,
        "d\nYour turn: find it.": False,
        "e": True,
        "f\nHandout: blank": True,
        "Question: g": False,
        "h\nHandout: keep": False,
        "Summary": True,
    }
    page = write(small_book, "".join(f"## {slide}\n" for slide in slides))
    assert source.withheld(source.read(page)) == [False, *slides.values()]


def test_a_figure_can_be_cut_to_one_panel(small_book):
    page = Book(small_book).page("one")
    material = Material(page, OUTPUTS, Labels(page.book))
    whole = Image.new("RGB", (200, 80), "red")
    whole.paste("blue", (100, 0, 200, 40))
    whole.save(buffer := io.BytesIO(), "png")
    material.figures["a"] = Figure(base64.b64encode(buffer.getvalue()).decode(), 'A "flag"')
    html = piece(Text(material), "figure", "a", "across=51-100 down=1-50", 1)
    image = BeautifulSoup(html, "html.parser").img
    kept = Image.open(io.BytesIO(base64.b64decode(image["src"].partition(",")[2])))
    assert (image["alt"], kept.getcolors()) == ('A "flag"', [(100 * 40, (0, 0, 255))])


def test_a_deck_of_no_chapter_is_refused(small_book):
    with pytest.raises(BookError, match=r"three\.md is not named after a chapter"):
        source.with_decks(write(small_book, "", "three").book)
