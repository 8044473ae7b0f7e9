import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, vcgen } from "../support/cli.ts";
import { tabTo, useBrowser } from "./browser.ts";

const hostile = '</script><img src="http://localhost/x" onerror="document.title=1"><!-- & ';
const literal = JSON.stringify(hostile);

const program = `
input link(@node, node).
input note(@node, string).
r1 tell(@M, N, S) :- note(@N, S), link(@N, M).
r2 heard(@N, M, S) :- tell(@N, M, S).
invariant heard(@N, M, S)@T: honest(M) -> note(@M, S)@T \\/ S = "</script>".`;

const facts = `
node ${literal}.  link(@a, b).  note(@a, "hello").  link(@b, ${literal}).
attacker m.
at 100: m sends tell(@b, a, ${literal}).
at 200: m sends tell(@a, b, "second").
at 300: -note(@a, "hello").`;

const visit = useBrowser();

async function open(files, options = {}) {
  const cwd = scratch({ "<b>.sl": program, ...files });
  if (files["p.facts"]) await vcgen(["run", "<b>.sl", "--facts", "p.facts", "--trace", "t.jsonl"], { cwd });
  expect(await vcgen(["report", "<b>.sl", "t.jsonl", "-o", "r.html"], { cwd })).toMatchObject({
    exitCode: 0,
    stderr: "",
  });
  return visit(join(cwd, "r.html"), options);
}

function traceOf(nodes, events) {
  const header = { format: "vcgen-trace", version: 1, nodes, attackers: [], shared: [] };
  const lines = [header, ...events.map((event, index) => ({ time: index + 1, clock: 0, ...event }))];
  return [...lines, { kind: "end", events: events.length }].map((line) => JSON.stringify(line)).join("\n");
}

test("shows a violation, answers the slider and clicks, and keeps text as text", async () => {
  const { page, text } = await open({ "p.facts": facts });
  expect(await page.title()).toBe("<b>.sl: t.jsonl");
  expect(await text("#verdict")).toBe("1 of 1 claim violated");
  expect(await text("#network .attacker text")).toBe("m");
  expect(await page.locator("#network .node").count()).toBe(4);
  for (const part of ["#event", "#chart", "#tables", "#node", "#network", "#attack", ".bindings", ".derivation"]) {
    expect(await text(part), part).toContain(literal);
  }
  expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 2]);
  expect(await text(".formula > code")).toContain("note(@M, S)@T");

  await page.locator(".cases button").nth(1).click();
  expect(await text("#event")).toMatch(/^a derives heard\(@a, b, "second"\) by r2/);
  expect(await text(".derivation")).toMatch(/a derives heard.*a receives tell.*m sends tell/);
  expect(await page.locator("#network path.cause").count()).toBe(1);

  await page.locator("#network .node", { hasText: /^aa$/ }).click();
  expect(await text("#tables")).toMatch(/"hello".*"second"/);
  await page.locator("#slider").fill("0");
  expect(await text("#tables")).toBe("This node holds no rows.");
  await page.locator("#slider").press("End");
  expect(await text("#state-title")).toMatch(/^Tables of a at time/);
  expect(await page.locator("#tables tr:not(.gone)").allTextContents()).not.toContainEqual(
    expect.stringContaining("hello"),
  );
});

test("works by keyboard alone, in dark and in light", async () => {
  const { page, text } = await open({ "p.facts": facts }, { colorScheme: "dark" });
  const brightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  expect(await brightness()).toBeLessThan(50);
  await tabTo(page, "#theme");
  await page.keyboard.press("Enter");
  expect(await brightness()).toBeGreaterThan(200);

  await tabTo(page, "#slider");
  for (const key of ["Home", "ArrowRight", "j", "j", "k"]) await page.keyboard.press(key);
  expect(await text("#clock")).toMatch(/^time 2 /);
  await tabTo(page, ".cases button:nth-child(2)");
  await page.keyboard.press("Enter");
  expect(await text("#event")).toMatch(/^a derives heard/);
  await tabTo(page, "#chart");
  await page.keyboard.press("ArrowUp");
  expect(await text("#event")).toMatch(/^a receives tell/);
  await tabTo(page, "#network .node");
  const before = await text("#state-title");
  await page.keyboard.press("ArrowRight");
  expect(await text("#state-title")).not.toBe(before);
});

test("holds 100,000 events among 1,200 nodes in a small document", async () => {
  const nodes = Array.from({ length: 1200 }, (_, n) => `n${n}`);
  const events = Array.from({ length: 50_000 }, (_, n) => {
    const [from, to] = [nodes[n % 1200], nodes[(n * 7 + 1) % 1200]];
    const message = { relation: "tell", row: [to, from, `text ${n}`] };
    return [
      { kind: "derive", node: from, rule: "r1", ...message },
      { kind: "receive", node: to, from, sent: 2 * n + 1, ...message },
    ];
  }).flat();
  const { page, text } = await open({ "t.jsonl": traceOf(nodes, events) });
  expect([await text("#shown"), await text("#omitted")]).toEqual(["50,000 messages", "1,000 of 1,200 nodes"]);
  expect(await text("#chart [aria-selected=true]")).toContain('"text 49999"');
  await page.selectOption("#scope", "all");
  await page.locator("#slider").fill("60000");
  expect(await text("#chart [aria-selected=true]")).toContain('"text 29999"');
  expect(await text("#tables .fresh")).toContain('"text 29999"');
  expect(await page.locator("#chart .row").count()).toBeLessThan(40);
});

test("shows variants, imports, claims at rest and tests, and takes a refuted claim for no failure", async () => {
  const base = `type mark = plain | sealed(sig).
input link(@node, node). input quiet(@node). input privateKeys(@node, key).
message tell(@node, node, mark) from 2.
r1 tell(@M, N, sealed(f_sign(M, K))) :- link(@N, M), privateKeys(@N, K), not quiet(@N).
r2 heard(@N, M, X) :- tell(@N, M, X).`;
  const refuted = 'import "base.sl".\nrefuted silence: forall N M X T, heard(@N, M, X)@T -> false.\n';
  const files = { "base.sl": base, "p.facts": "pki privateKeys. link(@a, b)." };
  const expected = await open({
    ...files,
    "<b>.sl": `${refuted}test two: forall N M X T, heard(@N, M, X)@T -> N != M.`,
  });
  expect(await expected.text("#verdict")).toBe("2 claims held; 1 refuted, as expected");
  expect(await expected.text("#violations .expected")).toMatch(/^refuted claim silence/);
  expect(await expected.text(".derivation")).toMatch(/b derives heard\(@b, a, sealed\(sig#1\)\) by r2.* by r1/);

  const claims = `invariant heard(@N, M, X): true.
invariant heard(@N, M, X) at rest: X = plain.
test now: forall N M X T, holds(heard(@N, M, X))@T -> N = M.`;
  const { page, text } = await open({ ...files, "<b>.sl": refuted + claims });
  expect(await text("#verdict")).toBe("2 of 4 claims violated; 1 refuted, as expected");
  expect(await page.locator(".claim > :first-child").allTextContents()).toEqual([
    "test now",
    "invariant heard at rest",
    "refuted claim silence",
  ]);
  expect(await text(".source")).toMatch(/^test now/);
  await page
    .getByRole("button", { name: /^invariant heard at rest/ })
    .last()
    .click();
  expect(await text(".source")).toMatch(/at rest: X = plain/);
});

test("shows a trace with nothing in it", async () => {
  const { text } = await open({ "t.jsonl": traceOf([], []) });
  expect(await text("#totals")).toBe("0 nodes · 0 attackers · 0 events");
});

test("writes no page for a cut-off trace, and never over an input", async () => {
  const whole = traceOf(["a"], []);
  const cwd = scratch({ "p.sl": program, "t.jsonl": whole, "cut.jsonl": whole.split("\n")[0] });
  expect((await vcgen(["report", "p.sl", "cut.jsonl", "-o", "r.html"], { cwd })).exitCode).toBe(2);
  expect((await vcgen(["report", "p.sl", "t.jsonl", "-o", "t.jsonl"], { cwd })).exitCode).toBe(2);
  expect([existsSync(join(cwd, "r.html")), readFileSync(join(cwd, "t.jsonl"), "utf8")]).toEqual([false, whole]);
});
