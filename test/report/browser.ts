import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

/** Gives the function that opens a page. A test fails if its page logs anything or asks for anything. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    const executablePath = process.env.PATH.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync);
    if (executablePath === undefined) throw new Error("chromium is missing: sudo apt-get install chromium");
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());

  return async (path, options = {}) => {
    const url = pathToFileURL(path).href;
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    page.setDefaultTimeout(120_000);
    const noise = [];
    page.on("console", (message) => noise.push(message.text()));
    page.on("pageerror", (error) => noise.push(error.message));
    page.on("request", (request) => request.url() !== url && noise.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(noise).toEqual([]);
    });
    await page.goto(url);
    return { page, text: (selector) => page.locator(selector).textContent() };
  };
}

export function hasFocus(page, selector) {
  return page.evaluate((wanted) => document.activeElement.matches(wanted), selector);
}

export async function tabTo(page, selector) {
  for (let presses = 0; presses < 120; presses++) {
    await page.keyboard.press("Tab");
    if (await hasFocus(page, selector)) return;
  }
  throw new Error(`Tab never reaches ${selector}`);
}

/** The share of the element that is on the screen, and that no ancestor cuts off. */
export function shareInSight(page, selector) {
  const measure = (element) =>
    new Promise((resolve) => new IntersectionObserver(([entry]) => resolve(entry.intersectionRatio)).observe(element));
  return page.locator(selector).first().evaluate(measure);
}
