// Judges the answers to problems. It follows relcore/display/judge.py, which gives the reasons,
// and a test holds the two together.
const selfCheck = (() => {
  const REPLIES = {
    "right": "Right.",
    "empty": "Type a number first.",
    "text": "That is not one number. Write it like 3.09 or 1.3e-4.",
    "infinite": "That is not a finite number. Look for a division by zero, or a negative root.",
    "ambiguous": "That comma could mark thousands or decimals. Leave it out, or use a point.",
    "unit": "Give the number in {unit}. You may leave the unit out.",
    "no unit": "Give the number alone, with nothing after it.",
    "digits": "That is too rough to judge. Give more digits.",
    "mistake": "Not yet. {hint}",
    "sign": "Not yet. Check the sign.",
    "percent": "Not yet. Is it a fraction or a percentage? You are out by a factor of 100.",
    "power": "Not yet. The digits look right, so check the units and the power of ten.",
    "near": "Close, but not close enough. Keep more digits in your working, and check each step.",
    "wrong": "Not yet. Check your working against the chapter."
  };
  const [ROUNDING, NEAR, POWERS, LONGEST] = [0.51, 3, 12, 100];
  const NUMBER =
    /^([-+]?) ?([.,]?\d(?:[\d.,]|[ '’_](?=\d{3}))*)(?: ?(?:e|[x×*·] ?10 ?(?:\^|\*\*)) ?[({]?([-+]?\d+)[)}]?)? ?(.*)$/;
  const { abs, max, min } = Math;

  function read(text) {
    text = text.replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+/g, "^$&").normalize("NFKC").replace(/[−–—‐]/g, "-");
    text = text.toLowerCase().trim().replace(/\s+/g, " ");
    if (!text) return "empty";
    if (text.length > LONGEST) return "text";
    text = text.replace(/^[^=≈<>]*[=≈] ?/, "");
    if (/^[-+]?(nan|inf|infinity|∞)$/.test(text)) return "infinite";
    const found = NUMBER.exec(text.replace(/^([-+]?)10 ?(?=\^|\*\*)/, (_, sign) => `${sign}1x10`));
    if (!found) return "text";
    let [, sign, digits, power, unit] = found;
    if (/^([-+*^×<(=]|[x/] ?\d|[\d.,])/.test(unit)) return "text";
    digits = digits.replace(/[ '’_]/g, "");
    if (!power && /^[1-9]\d{0,2},\d{3}$/.test(digits)) return "ambiguous";
    if (/^[1-9]\d{0,2}((,\d{3}){2,}|(,\d{3})+\.\d*)$/.test(digits)) digits = digits.replaceAll(",", "");
    else if (/^[1-9]\d{0,2}((\.\d{3}){2,}|(\.\d{3})+,\d*)$/.test(digits)) digits = digits.replaceAll(".", "");
    const pieces = digits.split(/[.,]/);
    if (pieces.length > 2) return "text";
    const [whole, decimals = ""] = pieces;
    const value = Number(`${sign}0${whole}.${decimals}0e${power ?? 0}`);
    if (!Number.isFinite(value)) return "infinite";
    const figures = (whole + decimals).replace(/^0+/, "").length;
    const zeros = pieces.length > 1 ? 0 : max(0, min(/0*$/.exec(whole)[0].length, figures - 2));
    const step = Number(`1e${Number(power ?? 0) - decimals.length + zeros}`);
    return { value, figures: figures - zeros, step, unit };
  }

  const plain = (unit) =>
    unit.normalize("NFKC").toLowerCase().replace(/[ .·⋅*^−-]/g, "").replace(/([a-z]{3})s$/, "$1")
      .replaceAll("percent", "%").replaceAll("n/mm2", "mpa");

  function verdict(part, { value, figures, step, unit }) {
    if (plain(unit) === "%" && part.unit !== "%") [value, step] = [value / 100, step / 100];
    else if (!["", plain(part.unit)].includes(plain(unit))) return [part.unit ? "unit" : "no unit"];
    const { value: answer, within } = part;
    const rounding = figures >= part.figures ? ROUNDING * step : 0;
    const is = (target, allowed) => abs(value - target) <= max(allowed, rounding, 1e-12 * abs(target));

    if (is(answer, within)) return ["right"];
    if (value && abs(value - answer) <= ROUNDING * step) return ["digits"];
    for (const [wrong, hint] of [...part.mistakes].sort((a, b) => abs(a[0] - value) - abs(b[0] - value))) {
      if (is(wrong, answer ? within * abs(wrong / answer) : within)) return ["mistake", hint];
    }
    if (is(-answer, within)) return ["sign"];
    for (let power = -POWERS; power <= POWERS; power++) {
      if (answer && value && is(answer * 10 ** power, within * 10 ** power)) {
        return [abs(power) === 2 && ["", "%"].includes(part.unit) ? "percent" : "power"];
      }
    }
    return [abs(value - answer) <= NEAR * within ? "near" : "wrong"];
  }

  return (part, text) => {
    const reading = read(text);
    const [kind, hint] = typeof reading === "string" ? [reading] : verdict(part, reading);
    return [kind, REPLIES[kind].replace(/\{(unit|hint)\}/, (_, name) => (name === "unit" ? part.unit : hint))];
  };
})();

for (const form of document.querySelectorAll("form.self-check")) {
  const [box, reply] = [form.querySelector("input"), form.querySelector("p")];
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    [reply.dataset.kind, reply.textContent] = selfCheck(JSON.parse(atob(form.dataset.part)), box.value);
  });
  box.addEventListener("input", () => (reply.textContent = "")); // it was about another answer
  form.hidden = false;
}
