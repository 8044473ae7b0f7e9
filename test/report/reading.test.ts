// What a reader does with the pages of the manual's own runs.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root, vcgen } from "../support/cli.ts";
import { hasFocus, shareInSight, tabTo, useBrowser } from "./browser.ts";

const visit = useBrowser();
const cwd = mkdtempSync(join(tmpdir(), "vcgen-test-"));
const example = (name) => join(root, "programs", name);
const open = (name, options) => visit(join(cwd, `${name}.html`), options);
const phone = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
const longName = "a_core_router_in_frankfurt_am_main";

beforeAll(async () => {
  const write = (name, from, ...change) =>
    writeFileSync(join(cwd, name), readFileSync(example(from), "utf8").replace(...change));
  write("unchecked.sl", "sbgp.sl", /, f_verify\(.*\) == 1/, "");
  write("long.facts", "sbgp.facts", /\b[abcd]\b/g, `$&${longName.slice(1)}`);
  write("one.facts", "sbgp-everywhere.facts", "topology prefixes prefix", "prefix(@n1, 10.0.0.0/8)");
  const runs = {
    forged: ["unchecked.sl", example("sbgp.facts")],
    hijack: [example("flawed/forwarding-hijackable.sl"), example("forwarding-hijack.facts")],
    scion: [example("scion.sl"), example("scion.facts")],
    long: [example("sbgp.sl"), "long.facts"],
    bgp: [example("bgp/studies/internet.sl"), example("bgp/studies/forged-origin.facts"), "--topology", "as-like:40"],
    forty: [example("sbgp.sl"), "one.facts", "--topology", example("forty.edges")],
  };
  const draw = async ([name, [program, ...scenario]]) => {
    await vcgen(["run", program, "--trace", `${name}.jsonl`, "--facts", ...scenario], { cwd });
    const drawn = await vcgen(["report", program, `${name}.jsonl`, "-o", `${name}.html`], { cwd });
    expect(drawn).toMatchObject({ exitCode: 0, stderr: "" });
  };
  await Promise.all(Object.entries(runs).map(draw));
});
afterAll(() => rmSync(cwd, { recursive: true }));

const r4 = /^r4 verifyPath\(.*publicKeys\(@N, Signer, K\)/s;

test("a rule can be read by keyboard", async () => {
  const { page } = await open("forged");
  await tabTo(page, "#event .rule");
  await page.keyboard.press("Enter");
  expect(await page.locator("#rule").innerText()).toMatch(r4);
  expect(await shareInSight(page, "#rule")).toBe(1);
  await page.keyboard.press("Escape");
  expect([await page.isVisible("#rule"), await hasFocus(page, "#event .rule")]).toEqual([false, true]);
});

test("a rule can be read by touch", async () => {
  const { page } = await open("forged", phone);
  await page.getByRole("button", { name: "Read rule r4" }).last().tap();
  expect(await page.locator("#rule").innerText()).toMatch(r4);
  expect(await shareInSight(page, "#rule")).toBe(1);
  await page.getByRole("button", { name: "Close" }).tap();
  expect(await page.isVisible("#rule")).toBe(false);
});

test("a delivered message is solid at its sender, and going to its send highlights it", async () => {
  const { page, text } = await open("forged");
  await page.click("#attack .time");
  expect(await text("#event")).toMatch(/^m sends advertisement/);
  const current = page.locator("#chart [aria-selected=true]");
  expect(await current.getAttribute("aria-label")).toMatch(/receive at c from m: advertisement/);

  await page.selectOption("#node", { label: "m (attacker)" });
  await page.selectOption("#scope", { label: "Events at the chosen node" });
  expect(await current.getAttribute("aria-label")).toMatch(/send at m to c/);
  expect(await current.locator(".arrow").evaluate((arrow) => getComputedStyle(arrow).borderTopStyle)).toBe("solid");
});

test("a table stays in view while the reader steps, whether it is watched or only scrolled to", async () => {
  const { page, text } = await open("hijack");
  const fib = ".relation[data-name=fib] caption";
  const stepping = async (keys) => {
    for (const key of keys) {
      await page.keyboard.press(key);
      expect(await shareInSight(page, fib), await text("#clock")).toBeGreaterThan(0.9);
    }
  };
  await page.selectOption("#node", { label: "b" });
  await page.locator(".relation[data-name=fib]").evaluate((table) => table.scrollIntoView());
  await stepping("k".repeat(45));

  await page.getByRole("button", { name: "Watch fib" }).click();
  await page.locator("#slider").fill("30");
  expect(await text(fib)).toBe("fib 0 rows");
  await stepping("j".repeat(12));
  expect([await text(fib), await text("#state-title")]).toEqual([
    expect.stringMatching(/^fib [1-9]/),
    "Tables of b at time 42",
  ]);
});

test("the time bar shows all of a long event", async () => {
  const { page, text } = await open("scion");
  const longest = await page.evaluate(() => {
    const { events, rows, values } = JSON.parse(document.querySelector("#data").textContent);
    const lengths = events.map(([, , , , row, peer, rule]) =>
      peer < 0 || rule < 0
        ? 0
        : rows[row]
            .slice(1)
            .flatMap((value) => values[value])
            .join().length,
    );
    return lengths.indexOf(Math.max(...lengths)) + 1;
  });
  await page.locator("#slider").fill(String(longest));
  expect((await text("#event code")).length).toBeGreaterThan(170);
  for (const part of ["code", ".name:last-of-type", ".rule", ".why"]) {
    expect(await shareInSight(page, `#event ${part}`), part).toBe(1);
  }
});

test("any row tells where it came from, and Back returns", async () => {
  const { page, text } = await open("hijack");
  await page.getByRole("button", { name: "Watch fib" }).click();
  const before = await page.locator("main").innerText();
  for (const back of [() => page.goBack(), () => page.click("#back")]) {
    await page.locator(".relation[data-name=fib] tr", { hasText: "10.0.0.0/8" }).locator(".why").click();
    expect(await text(".derivation")).toMatch(/^\d+b derives fib\(@b, 10.0.0.0\/8.*a sends adv.*a is given prefix/);
    await back();
    await page.waitForSelector("#attack");
    expect([await page.locator("main").innerText(), await hasFocus(page, "#tables .why")]).toEqual([before, true]);
  }
});

test("the hijack opens with the theorem, the attacker and a count, and the slider's marks lead on", async () => {
  const { page, text } = await open("hijack");
  expect(await text("#findings-title")).toBe("12 violations of 4 claims");
  expect(await text("#violations li:first-child [aria-pressed=true]")).toMatch(/^theorem authentic_forwarding/);
  expect(await text("#attack")).toMatch(/m sends advertisement\(@b, m, 10.1.0.0\/16/);
  for (const part of ["#violations", "#attack"]) expect(await shareInSight(page, part), part).toBe(1);

  await page.getByTitle("invariant fib (stage authentic), time 73").click();
  expect(await text(".cases [aria-pressed=true]")).toBe("at c, time 73");
  expect(await page.locator(".cases button:visible").count()).toBe(5);
  expect(await text("#event")).toMatch(/^c derives fib/);
});

test("on a phone, the time controls stay in reach of the tables", async () => {
  const { page, text } = await open("hijack", phone);
  await page.locator("#state").evaluate((panel) => panel.scrollIntoView());
  const inSight = () => Promise.all(["#previous", "#slider", "#tables"].map((part) => shareInSight(page, part)));
  const { x, y } = await page.locator("#previous").boundingBox();
  await page.touchscreen.tap(x + 10, y + 10);
  await expect.poll(() => text("#state-title")).toMatch(/at time 124$/);
  expect(Math.min(...(await inSight()))).toBeGreaterThan(0.95);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("focus stays on a time, and j steps in the node menu", async () => {
  const { page, text } = await open("hijack");
  const time = '#tables [data-key="time 7"]';
  await page.locator(time).press("Enter");
  expect([await text("#clock b"), await hasFocus(page, time)]).toEqual(["time 7", true]);
  await page.locator("#node").press("j");
  expect([await text("#clock b"), await hasFocus(page, "#node")]).toEqual(["time 8", true]);

  await page.goBack();
  await page.locator("#event .time").first().press("Enter");
  expect([await text("#clock b"), await hasFocus(page, "#event")]).toEqual(["time 124", true]);
});

test.each([
  ["forty", 40],
  ["long", 5],
])("the names of the %s network are legible, and none covers another", async (name, count) => {
  const { page } = await open(name);
  const boxes = await page
    .locator(".node text")
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  expect(boxes.filter(({ height }) => height >= 12)).toHaveLength(count);
  const covers = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(boxes.filter((a) => boxes.some((b) => covers(a, b)))).toEqual([]);
  expect(await shareInSight(page, ".node.chosen text")).toBe(1);
  if (name !== "long") return;
  expect(await page.locator(".node text").allTextContents()).toContain(longName);
  const lane = page.locator("#lanes span", { hasText: longName });
  expect(await lane.evaluate((span) => span.scrollWidth - span.clientWidth)).toBe(0);
});

test("the network and its nodes can be dragged, and a reload keeps the view", async () => {
  const { page } = await open("forty");
  await page.getByRole("button", { name: "Enlarge the network" }).click();
  await page.getByRole("button", { name: "Fit the whole network in" }).click();
  const place = async (name) => {
    const { x, y } = await page.getByRole("button", { name, exact: true }).locator(".shape").boundingBox();
    return [x, y];
  };
  const drag = async ([x, y]) => {
    await page.mouse.move(x + 14, y + 14);
    await page.mouse.down();
    await page.mouse.move(x + 64, y + 44, { steps: 3 });
    await page.mouse.up();
  };
  const shifted = ([x, y], times) => [x + 50 * times, y + 30 * times].map((each) => expect.closeTo(each, -0.5));
  const [n1, n2] = [await place("n1"), await place("n2")];
  await drag([30, 300]);
  await drag(await place("n1"));
  expect([await place("n1"), await place("n2")]).toEqual([shifted(n1, 2), shifted(n2, 1)]);

  await page.getByRole("button", { name: "n5", exact: true }).click();
  await page.click("#theme");
  await page.keyboard.press("k");
  await page.waitForURL(new RegExp(`position=${await page.inputValue("#slider")}&`));
  const view = async () => [
    await place("n1"),
    await page.inputValue("#node"),
    await page.textContent("#state-title"),
    await page.evaluate(() => document.documentElement.style.colorScheme),
  ];
  const before = await view();
  await page.reload();
  await expect.poll(view).toEqual(before);
});

test("a violation at a send is red in the chart, and an arrow key skips no row", async () => {
  const { page, text } = await open("hijack");
  expect(await text("#chart .violated[aria-selected=true] .when")).toBe("125\n→128");
  await page.locator("#slider").fill("102");
  await page.locator("#chart").press("ArrowUp");
  expect(await text("#clock b")).toBe("time 101");
});

test("the Back button leaves a derivation, however far the reader has followed it", async () => {
  const { page, text } = await open("hijack");
  await page.click("#event .why");
  for (const step of [2, 3]) await page.locator(".derivation .time").nth(step).click();
  await page.click("#back");
  await page.waitForSelector("#attack");
  expect([await text("#clock b"), await shareInSight(page, "#violations")]).toEqual(["time 125", 1]);
});

test("the keyboard has a short way to the tables, and Esc ends an enlargement", async () => {
  const { page } = await open("hijack");
  await page.locator("#topology .enlarge").press("Enter");
  await page.keyboard.press("Escape");
  await page.focus("#slider");
  await tabTo(page, "[data-part=state]");
  expect(await shareInSight(page, "[data-part=state]")).toBe(1);
  for (const key of ["Enter", "Tab"]) await page.keyboard.press(key);
  expect(await hasFocus(page, "#node")).toBe(true);
});

test("on a phone, one tap reaches the tables, and the time bar does not shrink back at each step", async () => {
  const { page } = await open("scion", phone);
  await page.locator("#parts").getByText("Tables").tap();
  expect(await shareInSight(page, "#state")).toBeGreaterThan(0.95);
  const heights = [];
  for (let step = 0; step < 12; step++) {
    await page.keyboard.press("k");
    heights.push((await page.locator("#timeline").boundingBox()).height);
  }
  expect(heights).toEqual(heights.toSorted((a, b) => a - b));
  expect(await page.locator("#state-title").evaluate((title) => title.scrollWidth - title.clientWidth)).toBe(0);
});

test("ASes are listed by number, do not cover one another when all are fitted in, and a pinch zooms", async () => {
  const { page } = await open("bgp", phone);
  expect((await page.locator("#node option").allTextContents()).slice(9, 12)).toEqual(["9", "10", "11"]);
  await page.locator("#zoom-fit").tap();
  const discs = () =>
    page.locator("circle.shape").evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const fitted = await discs();
  expect(fitted.filter((a) => fitted.some((b) => a !== b && apart(a, b) < a.width - 2))).toEqual([]);
  expect(await page.locator(".node text:visible").count()).toBe(40);

  const { x, y, width, height } = await page.locator("#network").boundingBox();
  const fingers = (gap) => [-gap, gap].map((by, id) => ({ id, x: x + width / 2 + by, y: y + height / 2 }));
  const session = await page.context().newCDPSession(page);
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(40) });
  await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(80) });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expect.poll(async () => apart(...(await discs())) / apart(...fitted)).toBeCloseTo(2, 1);
});

test("an address that makes no sense gives a page all the same", async () => {
  const { page, text } = await open("hijack");
  await page.goto(
    `${page.url()}#position=9999&violation=99&pinned=99&asked=9999&camera=x&scope=<b>&watched=<b>&moved=77`,
  );
  await expect.poll(() => text("#clock b")).toBe("time 130");
  expect(await text(".source")).toMatch(/^theorem authentic_forwarding/);
});

test("another program's trace brings a warning, and its rules are not credited", async () => {
  const drawn = await vcgen(["report", example("sbgp.sl"), "forged.jsonl", "-o", "other.html"], { cwd });
  const warning = /the trace seems to be of another program: .* r4 checks no signature/;
  expect(drawn).toMatchObject({ exitCode: 0, stderr: expect.stringMatching(warning) });
  const { page, text } = await open("other");
  expect(await page.getByRole("alert").innerText()).toMatch(warning);
  expect(await text("#event")).toContain("by r4 (of another program)");
  expect(await page.getByRole("button", { name: "Read rule r4" }).count()).toBe(0);
});
