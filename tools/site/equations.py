"""Displayed equations that break into lines where the page is narrow.

MathJax 3 cannot break a line. So an equation is cut where a typesetter would cut it, each piece is
set by itself, and book.css lets the pieces wrap. book.js shrinks a piece that still does not fit.
"""

import re
from html import escape
from typing import Any

from docutils import nodes
from sphinx.util.math import get_node_equation_number

TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.", re.S)
OPENING = {"{", "(", "[", r"\{", r"\left", r"\begin", r"\langle"}
CLOSING = {"}", ")", "]", r"\}", r"\right", r"\end", r"\rangle"}
RELATIONS = {"=", "<", ">", r"\le", r"\ge", r"\leq", r"\geq", r"\approx", r"\equiv", r"\sim"}
SIGNS = {"+", "-", r"\times", r"\pm", r"\cup"}
SPACES = {" ", "\n", r"\,", r"\;", r"\!", r"\ ", r"\quad"}
FACTORS = {r"\,", r"\;", r"\bigl", r"\Bigl", r"\cdots"}
SHORT = 12  # characters of TeX: a left-hand side like P_f, which should not stand alone on a line


def _may_break(level: str, token: str, last: str, piece: str) -> bool:
    """Whether a line may break before `token`, which follows `last` in `piece`."""
    match level:
        case "phrase":
            return token == r"\quad"
        case "relation":
            return token in RELATIONS and len(piece.strip()) > SHORT
        case "sign":  # but not the sign of x = -1
            return token in SIGNS and last not in RELATIONS | SIGNS | {",", "^", "_", ":"}
        case "factor":
            return token in FACTORS and last in (")", "]")
    return token == level


def cut(tex: str, level: str) -> list[str]:
    """The pieces between the places of one level that lie outside all brackets.

    A level is a kind of place or else a token, which is dropped.
    """
    pieces, depth, last, is_token = [""], 0, "", not level.isalpha()
    for token in TOKEN.findall(tex):
        may_break = depth == 0 and (is_token or _has_ink(pieces[-1]))
        if may_break and _may_break(level, token, last, pieces[-1]):
            pieces.append(
                "" if is_token else "{}" + token
            )  # the empty group keeps a sign's spacing
        else:
            pieces[-1] += token
        depth += (token in OPENING) - (token in CLOSING)
        last = last if token in SPACES else token
    if len(pieces) > 1 and not is_token and not _has_ink(pieces[-1]):
        pieces[-2:] = ["".join(pieces[-2:])]
    return pieces if depth == 0 else [tex]


def breakable(tex: str) -> str:
    """The HTML of an equation. Two aligned columns stay aligned, and each wraps by itself."""
    tex = re.sub(r"(?<!\\)%.*", "", tex).strip()
    if body := re.fullmatch(
        r"(?s)\\begin\{aligned\}((?:(?!\\end\{aligned).)*)\\end\{aligned\}", tex
    ):
        rows = [cut(row, "&") for row in cut(body[1], r"\\") if row.strip()]
        if all(len(row) == 2 for row in rows) and r"\\[" not in tex:
            cells = (_statements(side) for left, right in rows for side in (left, "{}" + right))
            return _box(list(cells), "aligned")
    if len(cut(tex, "&")) > 1 or len(cut(tex, r"\\")) > 1:
        return _box([_typeset(rf"\begin{{split}}{tex}\end{{split}}")], "statements")
    return _statements(tex)


def _statements(tex: str) -> str:
    levels = ["phrase", "relation", "sign", "factor"]
    return _box([_nested(part, levels) for part in cut(tex, r"\qquad")], "statements")


def _nested(tex: str, levels: list[str]) -> str:
    """Boxes within boxes, so that a line breaks at the first level that makes it fit."""
    if not levels:
        return _typeset(tex)
    return _box([_nested(piece, levels[1:]) for piece in cut(tex, levels[0])])


def _has_ink(tex: str) -> bool:
    return bool(set(TOKEN.findall(tex)) - SPACES - set("{}.,"))


def _typeset(tex: str) -> str:
    return rf'<span class="piece">\[{escape(tex, quote=False)} \]</span>'


def _box(parts: list[str], kind: str = "pieces") -> str:
    if len(parts) == 1 and kind == "pieces":
        return parts[0]
    return f'<span class="{kind}">{"".join(parts)}</span>'


def _visit(page: Any, node: nodes.math_block) -> None:
    page.body.append(page.starttag(node, "div", CLASS="math notranslate nohighlight"))
    tex = node.astext()
    whole = f'<span class="statements"><span class="piece">{escape(tex)}</span></span>'
    page.body.append(whole if node["nowrap"] else breakable(tex))
    if node["number"]:
        page.body.append(f'<span class="eqno">({get_node_equation_number(page, node)})')
        page.add_permalink_ref(node, "Link to this equation")
        page.body.append("</span>")
    page.body.append("</div>\n")
    raise nodes.SkipNode


def setup(app: Any) -> dict[str, bool]:
    app.add_node(nodes.math_block, override=True, html=(_visit, None))
    return {"parallel_read_safe": True}
