"""The explorer's two forms in a real browser: the stored grid, and JupyterLab."""

import json
import os
import re
import secrets
import subprocess
import sys
import zipfile
from contextlib import suppress

import nbformat
import pytest
from playwright.sync_api import expect

import relcore as rc
from relcore.display import Explorer, Slider

NEEDED = [
    *("figures.cross_section(", "explorers.", "SelfCheck(", "Cho and Koo (1987) proposed"),
    *("Solution to Exercise 8.1", "Solution to Exercise 8.3", "Separate groups leave out"),
    "### Exercise 8.3",
]


def test_a_stored_curve_lands_where_matplotlib_would_draw_it(page):
    def draw(figure):
        ax = figure.subplots()
        ax.set(xlim=(0, 5), ylim=(0.1, 100), yscale="log")
        ax.plot([1, 3], [2, 30], color="#123456")
        return {"line": ax.plot([], [], "-o")[0]}

    def update(top):
        return {"line": ([1, 3], [2, top]), "<i>top</i>": f"</script>{top}"}

    explorer = Explorer(draw, update, {"top": Slider("<b>top</b>", [5, 30])}, alt='"a line"')
    page.set_content(explorer.to_html())
    page.get_by_role("slider", name="<b>top</b>").press("End")
    box = "e => (b => [b.x, b.y, b.width, b.height])(e.getBBox())"
    still = page.locator("path[style*='#123456']").evaluate(box)
    assert page.locator("[data-moving] > path").evaluate(box) == pytest.approx(still, abs=0.11)
    assert page.locator("[data-moving] use").count() == 2
    assert page.locator("dt, dd").all_inner_texts() == ["<i>top</i>", "</script>30"]
    assert page.faults == []


def abridge(path):
    """Keep what the test reads, and each cell that is the first to have some markup or tags."""
    notebook, seen, kept = nbformat.read(path, 4), set(), []
    markup = r"\\begin\{\w+|\\[a-zA-Z]+|\\.|</?\w+|\$+|`+|\*+|\]\(\W*|[|{&]|^(?:#+|>|-|1\.) "
    for cell in notebook.cells:
        marks = {(cell.cell_type, *cell.metadata.get("tags", []))}
        if cell.cell_type == "markdown":
            marks |= set(re.findall(markup, cell.source, re.MULTILINE))
        if marks - seen or any(words in cell.source for words in NEEDED):
            kept.append(cell)
        seen |= marks
    notebook.cells = kept
    nbformat.write(notebook, path)


@pytest.fixture
def lab(site, tmp_path):
    """JupyterLab on a downloaded chapter, abridged, drawing every cell at once."""
    zipfile.ZipFile(site / "book/papers/cho-koo-1987/ditlevsen.zip").extractall(tmp_path)
    folder = tmp_path / "ditlevsen"
    abridge(folder / "ditlevsen.ipynb")
    settings = tmp_path / "config/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    token, runtime = secrets.token_hex(), tmp_path / "runtime"
    places = {
        "RUNTIME_DIR": runtime,
        "CONFIG_DIR": tmp_path / "config",
        "DATA_DIR": tmp_path / "data",
    }
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"),
        f"--IdentityProvider.token={token}",
        "--ServerApp.jpserver_extensions=jupyter_lsp=False",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options],
        cwd=folder,
        env=os.environ | {f"JUPYTER_{name}": str(path) for name, path in places.items()},
    ) as server:
        try:
            while not list(runtime.glob("jpserver-*-open.html")):
                with suppress(subprocess.TimeoutExpired):
                    pytest.fail(f"JupyterLab ended with status {server.wait(0.05)}.")
            url = json.loads(next(runtime.glob("jpserver-*.json")).read_text())["url"]
            yield f"{url}lab/tree/ditlevsen.ipynb?token={token}"
        finally:
            server.terminate()


def test_in_jupyterlab_the_prose_renders_and_a_slider_recomputes(page, lab):
    page.set_default_timeout(120_000)
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    prose = page.locator(".jp-MarkdownOutput")
    expect(prose.get_by_role("heading", level=1)).to_contain_text("8. Ditlevsen against")
    expect(prose.locator("mjx-mlabeledtr").first).to_be_visible(
        timeout=60_000
    )  # a numbered equation
    for shown in ("Cho and Koo (1987) proposed", "Fig. 8.1. The deck", "Solution to Exercise 8.1"):
        expect(prose.get_by_text(shown).first).to_be_visible()
    expect(prose.get_by_text("Separate groups leave out")).to_be_hidden()  # a folded solution
    raw = prose.filter(has_text=re.compile(r"[$`]|\{[a-z]\w*[:}]|\\\w{3}"), visible=True)
    expect(raw).to_have_text([], timeout=60_000)
    assert page.locator("mjx-merror").count() == 0
    expect(page.locator(".relcore-explorer img")).to_be_visible()  # scripts are not trusted yet

    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    outputs = (
        "jupyterapp.shell.currentWidget.content.model.toJSON().cells.map(c => c.outputs ?? [])"
    )
    kinds = {o.get("name", o["output_type"]) for cell in page.evaluate(outputs) for o in cell}
    assert kinds == {"stdout", "display_data", "execute_result"}
    widget = page.locator(".widget-vbox")
    widget.scroll_into_view_if_needed()
    before = widget.locator("img").get_attribute("src")
    widget.get_by_role("slider").first.press("ArrowRight")
    exact = rc.adjacent_girders(3, 0.62, girders=6).beta
    expect(widget).to_contain_text(f"Exact index: {exact:.3f}", timeout=60_000)
    expect(widget.locator("img")).not_to_have_attribute("src", before)

    # Saved and opened again with no kernel, it has no widget, and shows a picture in its place.
    still = page.locator(".relcore-still img")
    expect(still).to_be_hidden()
    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.reload()
    expect(still).to_be_visible(timeout=60_000)
    expect(page.locator(".relcore-still")).to_contain_text("Exact index")
    expect(page.get_by_text(re.compile("model not found|Loading widget"))).to_be_hidden()
