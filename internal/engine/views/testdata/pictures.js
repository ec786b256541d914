const assert = require("node:assert/strict");

// Runs in the page: no text may leave the picture or its box, or lie on other text or another box.
function blemishes(markup) {
  document.body.innerHTML = markup;
  const svg = document.querySelector("svg"), found = [];
  const rect = (element) => element.getBoundingClientRect();
  const holds = (a, b) => a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom;
  const meets = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  const boxOf = (text) => text.parentElement.querySelector("g > title + rect, g > title + ellipse");
  const boxes = [...svg.querySelectorAll("g > title + rect, g > title + ellipse")], texts = [...svg.querySelectorAll("text")];
  texts.forEach((text, i) => {
    const own = text.parentElement.matches("g g") && boxOf(text), isSign = text.getAttribute("font-size") === "9";
    if (!holds(rect(own && !isSign ? own : svg), rect(text))) found.push("clipped: " + text.textContent);
    if ([...texts.slice(i + 1), ...boxes].some((other) => other !== own && meets(rect(text), rect(other)))) found.push("covered: " + text.textContent);
  });
  boxes.forEach((box, i) => boxes.slice(i + 1).some((other) => meets(rect(box), rect(other))) && found.push("overlapping: " + box.parentElement.textContent));
  return found;
}

// Runs in the page: Mermaid parses and draws the source.
async function drawn(source) {
  await mermaid.parse(source);
  document.body.innerHTML = (await mermaid.render("drawing", source)).svg;
  document.querySelectorAll("body style").forEach((style) => style.remove());
  const foreign = [...document.querySelectorAll("body :is(img, script, a, i, strong, em, code, math, li, h1)")];
  return { text: document.body.textContent, foreign: foreign.map((element) => element.outerHTML) };
}

const squeezed = (text) => text.replace(/[\s\u2060]/g, "");

module.exports = async (page, pictures) => {
  await page.addScriptTag({ path: require.resolve("mermaid/dist/mermaid.min.js") });
  for (const { Name, SVG, Mermaid, Texts } of pictures) {
    assert.deepEqual({ Name, blemishes: await page.evaluate(blemishes, SVG) }, { Name, blemishes: [] });
    if (!Texts) {
      await page.evaluate((source) => mermaid.parse(source), Mermaid);
      continue;
    }
    const { text, foreign } = await page.evaluate(drawn, Mermaid);
    assert.deepEqual({ Name, foreign }, { Name, foreign: [] });
    for (const wanted of Texts) assert.ok(squeezed(text).includes(squeezed(wanted)), `${Name} lacks ${wanted} in Mermaid:\n${text}\n${Mermaid}`);
  }
};
