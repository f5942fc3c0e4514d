import re
from html import unescape

import pytest

from tools.site.equations import breakable


@pytest.mark.parametrize(
    ("tex", "pieces"),
    [
        (r"a = b, \qquad c = d", ["a = b,", "c = d"]),
        (r"P_f = P(g \le 0) + 1 = -x^-", [r"P_f = P(g \le 0)", "{}+ 1", "{}= -x^-"]),
        (r"\frac{a + b}{c} \left| d - e \right|", [r"\frac{a + b}{c} \left| d - e \right|"]),
        (r"P(a)\; P(b) \,.", ["P(a)", r"{}\; P(b) {}\,."]),
        (r"x \in ]0, 1] + 2", [r"x \in ]0, 1] + 2"]),
        (r"\begin{aligned} a &= b + c \\ &< d \end{aligned}", ["a", "{}= b", "{}+ c", "", "{}< d"]),
        (
            r"\begin{cases} a & b + c \\ d \end{cases}",
            [r"\begin{cases} a & b + c \\ d \end{cases}"],
        ),
        (r"a + b \\ c", [r"\begin{split}a + b \\ c\end{split}"]),
    ],
)
def test_an_equation_is_cut_only_outside_its_brackets(tex, pieces):
    found = re.findall(r'"piece">\\\[(.*?)\\\]</span>', breakable(tex))
    assert [unescape(piece).strip() for piece in found] == pieces
