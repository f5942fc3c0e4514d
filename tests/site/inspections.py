"""What must be true of a built page, each asserted on one that is open in the browser."""

import re

from axe_playwright_python.base import AXE_SCRIPT

WIDTHS = [320, 390, 768, 1000, 1300]
HEIGHT = 400  # all of a page is laid out, but only so much is painted
SETTLE = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => requestAnimationFrame(done))))"  # noqa: E501

#: Each formula that is cut off by a box around it, overlaps its number, or is set too small.
CLIPPED = """smallest => {
  const tables = [...document.querySelectorAll('article table')];
  const scrollers = new Set(tables.flatMap(table => [table, table.parentElement]));
  return [...document.querySelectorAll('article mjx-math')].filter(formula => {
    const box = formula.getBoundingClientRect(), holder = formula.closest('.math');
    if (!box.width || !holder) return false;
    const number = holder.querySelector('.eqno')?.getBoundingClientRect();
    if (number && box.right > number.left + 1 && box.bottom > number.top + 1) return true;
    if (parseFloat(holder.firstElementChild.style.fontSize) < 100 * smallest) return true;
    for (let e = formula.parentElement; e; e = e.parentElement) {
        if (scrollers.has(e)) return false;
        if (e.tagName != 'ARTICLE' && getComputedStyle(e).overflow == 'visible') continue;
        const room = e.getBoundingClientRect();
        if (box.left < room.left - 1 || box.right > room.right + 1) return true;
        if (e.tagName == 'ARTICLE') return false;
        if (box.top < room.top + 4 || box.bottom > room.bottom - 4) return true;  // ink overhangs
    }
  }).map(formula => formula.parentElement.textContent);
}"""

#: Gives a control the focus. `look` counts the pictures seen so far, and reads the value shown.
HOLD = """control => {
    const input = control.querySelector(':checked, [type=range]'), start = input.value;
    const picture = control.closest('.relcore-explorer').querySelector('svg');
    const seen = new Set([picture.innerHTML]);
    input.focus();
    return {
        isSlider: input.type == 'range',
        look: () => [seen.add(picture.innerHTML).size, control.querySelector('b')?.innerText],
        release() {
            input.value = start;
            input.dispatchEvent(new Event('input', {bubbles: true}));
        },
    };
}"""

#: At every setting, each marker that is not wholly inside the rectangle of its axes.
STRAYS = """root => {
    const controls = [...root.querySelectorAll('.controls > *')].map(control => {
        const inputs = [...control.querySelectorAll('input')], [slider] = inputs;
        return slider.type == 'radio'
            ? inputs.map(button => () => button.checked = true)
            : Array.from({length: +slider.max + 1}, (_, k) => () => slider.value = k);
    });
    const strays = [], at = (e, name) => +e.getAttribute(name);
    const named = new Map([...root.querySelectorAll('[id]')].map(e => [`#${e.id}`, e]));
    const shapes = [...root.querySelectorAll('defs > path')];
    const radii = new Map(shapes.map(e => [`#${e.id}`, e.getBBox().width / 2]));
    const [panel, curves] = ['.controls', '[data-moving]'].map(s => root.querySelectorAll(s));
    const look = setting => {
        panel[0].dispatchEvent(new Event('input'));
        for (const curve of curves) {
            const markers = curve.querySelectorAll('use');
            if (!markers.length) continue;
            const clip = markers[0].parentNode.getAttribute('clip-path').match(/#[^)]+/)[0];
            const axes = named.get(clip).firstElementChild;
            const radius = radii.get(markers[0].href.baseVal);
            for (const [place, size] of [['x', 'width'], ['y', 'height']]) {
                const half = at(axes, size) / 2, middle = at(axes, place) + half;
                for (const marker of markers)
                    if (!(Math.abs(at(marker, place) - middle) + radius <= half))
                        strays.push(setting);
            }
        }
    };
    const walk = setting => setting.length == controls.length
        ? look(setting)
        : controls[setting.length].forEach((choose, k) => (choose(), walk([...setting, k])));
    const place = new Comment();
    root.replaceWith(place);  // out of sight of the theme, which looks at every change to the page
    walk([]);
    place.replaceWith(root);
    return strays.slice(0, 5);
}"""

#: Most of a page's elements are the glyphs of its formulas, and each new width lays them all out.
#: A formula cannot wrap and scales with its type. So all but a few become a box of the same size,
#: in ems and on the same baseline, and their MathML becomes plain text.
BOX_FORMULAS = """() => {
    const all = [...document.querySelectorAll('article mjx-math:not([width])')];
    const formulas = all.slice(5).filter(e => e.checkVisibility());
    const boxes = formulas.map(e => e.appendChild(document.createElement('mjx-box')));
    boxes.forEach(box => box.style.display = 'inline-block');
    const styles = formulas.map((e, k) => {
        const {width, height, bottom} = e.getBoundingClientRect();
        const em = pixels => `${pixels / parseFloat(getComputedStyle(e).fontSize)}em`;
        const baseline = boxes[k].getBoundingClientRect().bottom;
        return {width: em(width), height: em(height), verticalAlign: em(baseline - bottom)};
    });
    formulas.forEach((e, k) => {
        Object.assign(boxes[k].style, styles[k]);
        e.replaceChildren(boxes[k]);
        e.style.padding = 0;
        e.nextElementSibling.textContent += '';
    });
}"""

#: Most of the other elements are the strokes of pictures and the coloured words of code, which
#: take the same room without their markup. One word of each colour stays, on each kind of ground.
PLAIN_CODE_AND_PICTURES = """() => {
    const MEANINGFUL = 'a, title, [role], [tabindex], [aria-label], [aria-labelledby]';
    for (const e of document.querySelectorAll('article svg[viewBox] > g'))
        if (!e.matches(MEANINGFUL) && !e.querySelector(MEANINGFUL)) e.remove();
    const seen = new Set();
    for (const pre of document.querySelectorAll('article pre')) {
        let ground = '';
        for (let e = pre; e.tagName != 'ARTICLE'; e = e.parentElement) ground += e.classList;
        for (const e of pre.querySelectorAll(':is(pre, div) > span')) {
            if (e.firstElementChild || e.attributes.length > 1 || !e.className) continue;
            const kind = ground + e.className;
            if (seen.has(kind) || !/\\w\\w/.test(e.textContent)) e.replaceWith(e.textContent);
            else seen.add(kind);
        }
        pre.normalize();
    }
}"""

#: A verdict of contrast depends only on a text's colour, size and weight and on the grounds behind
#: it. This lists the new kinds in the present scheme, and marks one text of each for that scheme.
KINDS = """known => {
    const grounds = new Map([[null, '']]);
    const ground = e => {
        if (!grounds.has(e)) {
            const s = getComputedStyle(e), own = [s.backgroundColor, s.backgroundImage, s.opacity];
            const clear = own.join() == 'rgba(0, 0, 0, 0),none,1';
            const title = e.matches('.admonition-title') ? e.parentElement.className : '';
            grounds.set(e, ground(e.parentElement) + title + (clear ? '' : own));
        }
        return grounds.get(e);
    };
    const kinds = new Set(), scheme = document.documentElement.dataset.theme, chosen = [];
    for (const e of document.querySelectorAll('article :not(svg *, mjx-container *)')) {
        const words = [...e.childNodes].some(n => n.nodeType == 3 && /\\w\\w/.test(n.data));
        if (!words || !e.checkVisibility({visibilityProperty: true})) continue;
        const s = getComputedStyle(e);
        const kind = [scheme, s.color, s.fontSize, s.fontWeight, ground(e)].join();
        if (kinds.has(kind) || known.includes(kind)) continue;
        const box = e.getBoundingClientRect();
        if (box.width > 1 && box.right <= innerWidth) kinds.add(kind), chosen.push([e, kind]);
    }
    chosen.forEach(([e, kind]) => e.setAttribute(`data-${scheme}`, kind));
    return [...kinds].sort();
}"""

#: The contrast rule first maps every element of the page. So those that hold no marked text are
#: emptied. They stay, since a style may go by an element's place among its neighbours.
KEEP_SAMPLES = """() => {
    const SAMPLE = '[data-light], [data-dark]';
    const thin = parent => [...parent.children].forEach(e => {
        if (!e.firstChild || e.matches(`${SAMPLE}, style`)) return;
        e.querySelector(`${SAMPLE}, style`) ? thin(e) : e.replaceWith(e.cloneNode());
    });
    thin(document.body);
    scrollTo(0, 0);
}"""

#: The faults of contrast among the marked texts, and the kinds that need no second look: those that
#: passed, and those on a ground drawn by a pseudo-element, which axe can judge on no page.
CONTRAST = """async scheme => {
    axe.configure({rules: [{id: 'color-contrast', selector: `[data-${scheme}]`}]});
    const options = {runOnly: ['color-contrast'], elementRef: true, preload: false};
    const {violations, passes, incomplete} = await axe.run('article', options);
    const nodes = rules => rules.flatMap(rule => rule.nodes);
    const drawn = nodes(incomplete).filter(n => n.any[0]?.data?.messageKey == 'pseudoContent');
    return [
        nodes(violations).map(n => `color-contrast: ${n.html.slice(0, 200)}`),
        [...nodes(passes), ...drawn].map(n => n.element.dataset[scheme]),
    ];
}"""

#: axe's time goes with the number of elements that a rule selects. Its rules of ARIA select all,
#: but have nothing to say of one that has no role, no ARIA and no use as a control or a picture.
#: A link must stand out from its text by more than colour, which is stricter than axe, and quicker.
#: An underlined link does so, and a box that has a tab stop can be scrolled by keyboard.
AXE = """async only => {
    const all = [...document.querySelectorAll('article, article *')];
    const mark = (name, test) => all.forEach(e => e.toggleAttribute(`data-${name}`, test(e)));
    const hasAria = e => e.getAttributeNames().some(name => /^(aria-|role$)/.test(name));
    const spills = e => e.scrollWidth > e.clientWidth || e.scrollHeight > e.clientHeight;
    const isLined = e => getComputedStyle(e).textDecorationLine == 'underline';
    const ROLES = 'a, button, hr, img, input, math, meter, option, progress, select, summary, svg';
    const stuck = new Set(all.filter(e => e.getAttribute('tabindex') != '0'
        && /auto|scroll/.test(getComputedStyle(e).overflow) && spills(e)));
    const bare = new Set(all.filter(e => e.matches('a[href], [role=link]')
        && e.checkVisibility({visibilityProperty: true})
        && (!isLined(e) || isLined(e.parentElement))));
    mark('stuck', e => stuck.has(e));
    mark('bare', e => bare.has(e));
    mark('telling', e => hasAria(e) || e.matches(`${ROLES}, textarea, [autocomplete]`));
    const serious = axe._audit.rules
        .filter(r => r.enabled && !r.tags.includes('experimental') && r.id != 'color-contrast')
        .filter(r => !['minor', 'moderate'].includes(r.impact));
    for (const rule of serious) rule.selector = rule.selector.replace(/^\\*/, '[data-telling]');
    axe.configure({rules: [
        {id: 'avoid-inline-spacing', selector: '[style*=important]'},
        {id: 'link-in-text-block', selector: '[data-bare]', any: ['link-in-text-block-style']},
        {id: 'scrollable-region-focusable', selector: '[data-stuck]'},
    ]});
    const runOnly = serious
        .filter(r => (!only || only.includes(r.id)) && document.querySelector(r.selector))
        .map(r => r.id);
    if (!runOnly.length) return [];
    const found = await axe.run('article', {runOnly, resultTypes: ['violations'], preload: false});
    return found.violations.filter(v => ['serious', 'critical'].includes(v.impact))
        .map(v => `${v.id}: ${v.nodes[0].html.slice(0, 200)}`);
}"""

#: The theme marks what scrolls a moment after a resize. This fires its timer at once.
MARK_SCROLLERS = """async () => {
    const later = setTimeout;
    window.setTimeout = task => later(task);
    dispatchEvent(new Event('resize'));
    window.setTimeout = later;
    await new Promise(done => later(done));
}"""


def resize(page, width):
    page.set_viewport_size({"width": width, "height": HEIGHT})
    page.evaluate(SETTLE)


def each(page, selector):
    """A locator would search the whole page again at every use, and with a slower engine."""
    found = page.evaluate_handle("s => [...document.querySelectorAll(`article ${s}`)]", selector)
    return list(found.get_properties().values())


def texts(page, selector):
    read = "s => [...document.querySelectorAll(`article ${s}`)].map(e => e.textContent)"
    return page.evaluate(read, selector)


def lay_out_every_section(page):
    """The site waits until a section is near the screen."""
    style = "section { content-visibility: visible !important }"
    page.add_style_tag(content=style + "*, ::before { transition: none !important }")
    page.evaluate("document.body.offsetHeight, document.fonts.ready")


def markup_is_all_rendered(page):
    for_screen_readers = texts(page, "mjx-assistive-mml > math")
    assert len(for_screen_readers) == len(texts(page, ":is(span.math, .piece)"))
    prose = texts(page, ":is(p, td, th, div.math):not(:has(code))")
    assert not [text for text in prose if re.search(r"\{glue|\\[a-z]{3}", text)]


def numbers_are_the_notebooks(page, notebook):
    """Sphinx numbers the site and tools/labels.py the notebooks, so each checks the other."""
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")

    def shown(selector):
        return [part.strip(" #\n").replace("’", "'") for part in texts(page, selector)]

    assert shown("figure .caption-number") == re.findall(r"(?m)^\*\*(Fig\. [A-Z\d.]+)\.\*\*", text)
    assert shown(".eqno") == [f"({number})" for number in re.findall(r"\\tag\{(.*?)\}", text)]
    boxes = re.findall(r"(?m)^(?:### |> \*\*)((?:Example|Exercise|Problem) [A-Z\d.]+)", text)
    assert shown(".admonition-title > .caption-number") == boxes
    assert [part for part in shown(":is(.pasted-text, .std-numref)") if part not in text] == []
    for citation in shown("span[id]:has(> a[href*='bibliography.html'])"):
        assert citation.replace("\xa0", " ").replace("[", "(").replace("]", ")") in text


def every_control_redraws_by_keyboard(page):
    explorers = each(page, ".relcore-explorer")
    assert explorers
    assert len(each(page, ".relcore-explorer:has(.controls > *)")) == len(explorers)
    for control in each(page, ".relcore-explorer .controls > *"):
        held = control.evaluate_handle(HOLD)
        is_slider = held.evaluate("held => held.isSlider")
        for key in ("Home", "End") if is_slider else ("ArrowDown", "ArrowUp"):
            page.keyboard.press(key)
            pictures, value = held.evaluate("held => held.look()")
            assert not is_slider or re.fullmatch(r"[−\d.,e+-]+", value), "A name is no slider."
        assert pictures > 1, control.text_content()
        held.evaluate("held => held.release()")


def markers_stay_inside_their_axes(page):
    for explorer in each(page, ".relcore-explorer"):
        assert explorer.evaluate(STRAYS) == []


def solutions_open_by_their_titles(page):
    """One is clicked as a reader would. None has a link to lead away, and all are left open."""
    address, solution = page.url, each(page, ".solution")[0]
    title = solution.query_selector(".admonition-title")
    assert "Solution to Exercise" in title.text_content()
    title.click(position={"x": 150, "y": 15})
    assert "toggle-hidden" not in solution.get_attribute("class")
    assert page.url == address
    assert texts(page, ".solution > .admonition-title a") == []
    folded = "document.querySelectorAll('.toggle-hidden > .admonition-title')"
    page.evaluate(f"{folded}.forEach(title => title.click())")
    assert texts(page, ".solution.toggle-hidden") == []


def view(page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    resize(page, width)
    page.wait_for_function("scheme => document.documentElement.dataset.theme == scheme", arg=scheme)


def axe_finds_nothing_serious(page, legible):
    """Every rule on a dark phone, and on a light desk those that depend on colour or width.

    `legible` is the set of the kinds of text whose contrast is settled, and gains this page's.
    It leaves little of the page, so it comes last.
    """
    page.evaluate(AXE_SCRIPT)
    varying, kinds = ["link-in-text-block", "scrollable-region-focusable"], {}
    for scheme, width, rules in [("light", 1300, varying), ("dark", 390, None)]:
        view(page, scheme, width)
        page.evaluate(MARK_SCROLLERS)
        assert page.evaluate(AXE, rules) == [], scheme
        kinds[scheme] = set(page.evaluate(KINDS, list(legible)))
    page.evaluate(KEEP_SAMPLES)
    known = list(legible)
    for scheme, width in [("dark", 390), ("light", 1300)]:
        if kinds[scheme]:
            view(page, scheme, width)
            assert kinds[scheme] <= set(page.evaluate(KINDS, known)), "A sample lost its colours."
            faults, settled = page.evaluate(CONTRAST, scheme)
            assert faults == [], scheme
            legible.update(settled)


def nothing_is_clipped(page, smallest=0.7):
    """From the narrowest phone up to a desk, with no sidebar, one and two.

    The page is whole at the first width, which is the hardest, and simplified from then on.
    """
    folded = page.evaluate_handle("document.querySelectorAll('article details:not([open])')")
    folded.evaluate("all => all.forEach(d => d.open = true)")
    resize(page, WIDTHS[0])
    lay_out_every_section(page)
    for width in WIDTHS:
        resize(page, width)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        # The theme hides what spills out of the article, so the page's width alone proves little.
        spill = "(a => a.scrollWidth - a.clientWidth)(document.querySelector('article'))"
        assert page.evaluate(spill) <= 1, width
        assert page.evaluate(CLIPPED, smallest) == [], width
        if width == WIDTHS[0]:
            page.evaluate(BOX_FORMULAS)
            page.evaluate(PLAIN_CODE_AND_PICTURES)
    folded.evaluate("all => all.forEach(d => d.open = false)")
