import { expect, test } from "vitest";
import { parseScenario } from "../../../src/frontend/syntax/parse-scenario.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { textOf } from "../../../src/source/position.ts";
import { sourceFromText } from "../../../src/source/read.ts";

const parse = (text) => parseScenario(sourceFromText("test.facts", text));

test.each([
  ["peer(@a, b).", ["insert", undefined, "peer", "a", "b"]],
  ["at(@a).", ["insert", undefined, "at", "a"]],
  ["at 5: +owns(@a, 10.0.0.0/8).", ["insert", 5, "owns", "a", "10.0.0.0/8"]],
  ["at 500: -peer(@a, b).", ["delete", 500, "peer", "a", "b"]],
  ["at 500:-peer(@a, b).", ["delete", 500, "peer", "a", "b"]],
  ["at 20: m sends offer(@b, f_sign((a, 9), K)).", ["send", 20, "m", "offer", "b", "f_sign((a, 9), K)"]],
  ['"New York" sends offer(@7).', ["send", undefined, '"New York"', "offer", "7"]],
  ["at 1: 64512 sends offer(@7).", ["send", 1, "64512", "offer", "7"]],
  ["pki publicKeys,\nprivateKeys.", ["directive", undefined, "pki", "publicKeys", "privateKeys"]],
  ['attacker z runs "forge.sl".', ["directive", undefined, "attacker", "z", "runs", '"forge.sl"']],
])("%s", (text, expected) => {
  const [{ kind, at, sender, tuple, name, args }] = valueOrThrow(parse(text)).entries;
  const parts = [sender, tuple?.relation, name, ...(args ?? tuple.args)].filter(Boolean);
  expect([kind, at, ...parts.map(({ span }) => textOf(span))]).toEqual(expected);
});

test.each([
  ["peer(@a, b)\npeer(@b, a).", "a full stop is missing here"],
  ["seed 1\nattacker m.", "a full stop is missing here"],
  ["at 1.5: peer(@a, b).", "expected a whole number, but found '1.5'"],
  ["peer(a, b).", "the first column of 'peer' has no '@'"],
  ["peer(@a, b) :- link(@a, b).", "expected a full stop, but found ':-'"],
])("refuses %s", (text, message) => {
  expect(parse(text).diagnostics.map((each) => each.message)).toEqual([message]);
});
