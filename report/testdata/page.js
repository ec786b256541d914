const assert = require("node:assert/strict");
const { pathToFileURL } = require("node:url");

module.exports = async (page, { Path, Hostile, Comment }) => {
  await page.addScriptTag({ path: require.resolve("mermaid/dist/mermaid.min.js") });
  await page.evaluate((source) => mermaid.parse(source), Comment);

  await page.goto(pathToFileURL(Path).href);
  assert.match(await page.locator("h1").innerText(), /✗ modellint: \d+ gates? failed/);
  assert.equal(await page.locator("header").evaluate((header) => getComputedStyle(header).borderTopWidth), "2px", "the style is refused");

  // A model's text stays text.
  assert.ok((await page.locator("main").textContent()).includes(Hostile));
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await page.locator("script").count(), 1);
  assert.deepEqual(await page.evaluate(() => [...document.links].filter((a) => !document.getElementById(a.getAttribute("href").slice(1))).map(String)), []);

  // The keyboard alone gets from the contents to a table, and sorts it by value rather than by letter.
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  for (let presses = 0; (await focused()) !== "Value"; presses++) {
    assert.ok(presses < 6, "Tab does not reach the gates' column");
    await page.keyboard.press("Tab");
  }
  assert.equal(await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle), "solid");
  for (const [key, order, sign] of [["Enter", "ascending", 1], ["Space", "descending", -1]]) {
    await page.keyboard.press(key);
    assert.equal(await page.locator("#gates th[aria-sort]").getAttribute("aria-sort"), order);
    const values = (await page.locator("#gates td:nth-child(4)").allTextContents()).map(Number);
    assert.ok(new Set(values.map((value) => Math.floor(Math.log10(value)))).size > 2);
    assert.deepEqual(values, [...values].sort((a, b) => sign * (a - b)));
  }
  const folded = page.locator("details:not([open])"), count = await folded.count();
  await folded.first().locator("summary").press("Enter");
  assert.equal(await folded.count(), count - 1);

  // What is coloured also says so in words.
  assert.deepEqual(await page.evaluate(() => [...document.querySelectorAll(".good, .bad, .doubtful")].filter((e) => !/[✓✗!] \S/.test(e.textContent)).map((e) => e.outerHTML)), []);

  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
  await page.setViewportSize({ width: 380, height: 700 });
  assert.equal(await overflow(), 0, "the page is wider than a phone");

  // On paper, everything is unfolded and within the margins.
  await page.setViewportSize({ width: 680, height: 1000 });
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal(await folded.count(), 0);
  assert.equal(await overflow(), 0, "the page is wider than A4");
};
