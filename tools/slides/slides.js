// Starts a deck once its mathematics is set. `deckReady` resolves when it can be shown.
window.deckReady = new Promise((resolve) => {
  window.MathJax = {
    tex: { packages: { "[-]": ["noundefined"] } }, // an unknown command is an error
    options: { enableMenu: false },
    chtml: { matchFontHeight: false, scale: 1.1 }, // a hidden slide cannot be measured
    startup: {
      elements: [".sheet .tex"],
      async pageReady() {
        await MathJax.startup.defaultPageReady();
        await setNotes();
        await Reveal.initialize({
          width: 1280,
          height: 720,
          margin: 0,
          maxScale: 4,
          center: false,
          controls: false,
          hash: true,
          hashOneBasedIndex: true,
          transition: "none",
          scrollActivationWidth: null,
          pdfSeparateFragments: false,
          pdfMaxPagesPerSlide: 1,
          plugins: [RevealNotes],
        });
        resolve();
      },
    },
  };
});

// The speaker's window has none of MathJax's styles, so the notes get the browser's own MathML.
async function setNotes() {
  for (const formula of document.querySelectorAll(".notes span.tex, .notes .piece"))
    formula.innerHTML = await MathJax.tex2mmlPromise(formula.textContent.slice(2, -2), { display: false });
}

// A slider in focus keeps the arrows. A clicker's keys, and the rest, still belong to the deck.
addEventListener("keydown", (event) => {
  if (event.target.matches?.(".explorer input") && !/^(Arrow.*|Home|End|Tab|Shift)$/.test(event.key)) {
    event.target.blur();
    if (event.key == "Escape") event.stopPropagation();
  }
}, true);

// The speaker's view holds a copy of the deck. What is moved there moves on the projector too.
const controls = [...document.querySelectorAll(".explorer input")];
addEventListener("input", ({ target }) => {
  if (parent != window)
    parent.opener?.postMessage(JSON.stringify({ control: controls.indexOf(target), value: target.value }), "*");
});
addEventListener("message", ({ source, data }) => {
  if (source?.parent?.opener != window || !String(data).startsWith('{"control"')) return;
  const { control, value } = JSON.parse(data);
  Object.assign(controls[control], { value, checked: true }).dispatchEvent(new Event("input", { bubbles: true }));
});
