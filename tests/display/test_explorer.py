import numpy as np
import pytest

from relcore.display import Explorer, Slider


def draw(figure):
    ax = figure.subplots()
    ax.set(xlim=(0, 1), ylim=(0, 3))
    return {"line": ax.plot([], [])[0]}


def update(slope):
    if slope > 1.9:
        raise ValueError("too <steep>")
    return {"line": ([0, 1], [0, slope]), "Twice": f"{2 * slope:.1f}"}


def explorer(draw=draw, update=update, values=(0.0, 1.0, 2.0)):
    return Explorer(draw, update, {"slope": Slider("Slope", values, start=1)}, alt="A line")


def test_the_widget_recomputes_between_the_stored_values():
    slider, picture, numbers = explorer().widget().children
    before = bytes(picture.value)
    slider.value = 1.4
    assert "<b>2.8</b>" in numbers.value
    assert bytes(picture.value) != before


def test_an_error_under_a_slider_is_shown_and_hides_the_stale_figure():
    slider, picture, numbers = explorer().widget().children
    slider.value = 2.0
    assert "too &lt;steep&gt;" in numbers.value
    assert picture.layout.visibility == "hidden"


def test_the_stored_form_is_the_same_every_time_and_its_text_holds_the_readouts():
    first, second = (explorer(values=[0.0, 1.0]) for _ in range(2))
    assert first.to_html() == second.to_html()
    assert "Twice: 2.0" in repr(first)
    assert first.readouts(slope=-0.5) == {"Twice": "−1.0"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"draw": lambda figure: {"line": figure.subplots().plot([], [])[0]}}, "Set xlim"),
        ({"draw": lambda figure: {"line": figure.subplots().plot([], [])}}, "one line"),
        ({"update": lambda slope: {}}, r"no \(x, y\) for 'line'"),
        ({"update": lambda slope: {"line": (0, 0), "Twice": 2.0}}, "formatted text"),
        ({"values": [0, 2]}, "not among its values"),
        ({"values": [1, 1]}, "all different"),
        ({"values": np.arange(5001)}, "a page holds"),
    ],
)
def test_mistakes_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        explorer(**change)


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        (["I", "II", "III"], "RadioButtons"),
        ([False, True], "RadioButtons"),
        ([1, 2, 3], "SelectionSlider"),
        ([1.0, 2.0], "SelectionSlider"),
    ],
)
def test_a_choice_among_names_is_no_slider(values, kind):
    def named(choice):
        return {"line": ([0, 1], [0, 1]), "Chosen": str(choice)}

    shown = Explorer(draw, named, {"choice": Slider("Choice", values)}, alt="A line")
    control, _, numbers = shown.widget().children
    control.value = values[1]
    assert type(control).__name__ == kind
    assert f"<b>{values[1]}</b>" in numbers.value
    assert ('"choice":true' in shown.to_html()) == (kind == "RadioButtons")


@pytest.mark.parametrize("form", ["stored", "live"])
@pytest.mark.parametrize(
    ("scale", "limits"), [("linear", (1, 3)), ("linear", (3, 1)), ("log", (1, 3))]
)
def test_the_axes_widen_to_hold_a_marker_but_not_a_line(form, scale, limits):
    drawn = []

    def draw(figure):
        ax = figure.subplots()
        ax.set(xlim=(0, 1), yscale=scale, ylim=limits)
        drawn.append(ax)
        return {"dots": ax.plot([], [], "o")[0], "line": ax.plot([], [])[0]}

    def update(y):
        nowhere = 0 if scale == "log" else np.inf
        return {"dots": (0.5, [y, nowhere, np.nan]), "line": ([-9, 9], [2, 900])}

    shown = Explorer(draw, update, {"y": Slider("y", [2, 3, 50])}, alt="A dot")
    assert drawn[-1].get_ylim() == limits
    if form == "stored":
        shown.to_html()
    else:
        shown.widget().children[0].value = 50
    low, high = drawn[-1].get_ylim()[:: 1 if limits[0] < limits[1] else -1]
    assert 0.5 < low < 1.001
    assert 50 < high < 60
    assert drawn[-1].get_xlim() == pytest.approx((0, 1))


def test_without_scripts_the_stored_form_says_what_it_shows():
    html = explorer(values=[0.0, 1.0]).to_html()
    assert "<p>Slope: 1<br>Twice: 2.0<br>" in html
