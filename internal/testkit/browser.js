const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { resolve } = require("node:path");
const { chromium } = require("playwright-core");

async function main(executablePath, script) {
  const input = JSON.parse(readFileSync(0, "utf8"));
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"] });
  try {
    const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 900 } });
    page.setDefaultTimeout(120_000);
    const mishaps = [];
    page.on("request", (request) => request.isNavigationRequest() && request.frame() === page.mainFrame() && request.url().startsWith("file:")
      || mishaps.push("request for " + request.url()));
    page.on("dialog", (dialog) => dialog.dismiss().then(() => mishaps.push("dialog " + dialog.message())));
    page.on("pageerror", (error) => mishaps.push(String(error)));
    page.on("console", (message) => message.type() === "error" && mishaps.push(message.text()));
    await require(resolve(script))(page, input);
    assert.deepEqual(mishaps, []);
  } finally {
    await browser.close();
  }
}

main(...process.argv.slice(1)).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
