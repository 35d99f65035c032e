// Redraws docs/playground.png: npm run build && node test/integration/hosts/browser/screenshot.js

import { fileURLToPath } from "node:url";
import { launch } from "./chromium.js";
import { servePlayground } from "./serve-playground.js";

const LINES = ["const t = settings.tasks[1]", "settings.font.bold = true", "settings.font.pixelSize = 500"];

const server = await servePlayground();
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 1.5 });
  await page.goto(server.url);
  for (const line of LINES) {
    await page.getByLabel("Line of JavaScript").fill(line);
    await page.keyboard.press("Enter");
  }
  // With the page's timers stopped, the slow host's edits stay waiting.
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  for (const id of ["louder", "louder", "enqueue", "intrude"]) await page.dispatchEvent(`#${id}`, "click");
  const path = fileURLToPath(new URL("../../../../docs/playground.png", import.meta.url));
  await page.screenshot({ path, fullPage: true });
} finally {
  await browser.close();
  await server.close();
}
