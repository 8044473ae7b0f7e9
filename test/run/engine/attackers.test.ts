import { describe, expect, test } from "vitest";
import { realScheme, seededScheme, symbolicScheme } from "../../../src/run/engine/runtime/cryptography.ts";
import { compile, run } from "./support.ts";

const offers = compile(`
  input publicKeys(@node, node, key).
  input privateKeys(@node, key).
  input secret(@node, key).
  message offer(@node, node, int, sig).
  message tagged(@node, int, mac).
  offer(@M, N, 1, f_sign((N, 1), K)) :- peer(@N, M), privateKeys(@N, K).
  heard(@N, M, C) :- offer(@N, M, C, S), publicKeys(@N, M, K), f_verify((M, C), S, K) == 1.
  trusted(@N, X) :- tagged(@N, X, T), secret(@N, K), f_verifymac(X, T, K) == 1.`);

const cast = "node a, b. attacker m. pki publicKeys, privateKeys.";
const replay = "m sends offer(@b, a, 1, f_sign((a, 1), f_privateKey(a))).";

describe.each(["symbolic", "real"])("with %s cryptography", (crypto) => {
  const play = (text, options) => run(offers, `${cast}\n${text}`, { crypto, ...options });

  test("an attacker signs as itself and as nobody else", () => {
    const { rows } = play(`
      m sends offer(@b, m, 5, f_sign((m, 5), f_privateKey(m))).
      m sends offer(@b, a, 6, f_sign((a, 6), f_privateKey(m))).
      m sends offer(@b, a, 7, "rubbish").`);
    expect([rows("offer").length, rows("heard")]).toEqual([3, ["heard(@b, m, 5)"]]);
  });

  test("it replays a signature once it has been sent it, and not before", () => {
    expect(play(`delay 10. peer(@a, m). at 10: ${replay}`).rows("heard")).toEqual(["heard(@b, a, 1)"]);
    expect(() => play(`delay 10. peer(@a, m).\nat 9: ${replay}`)).toThrow(
      "test.facts:3:1: error: at 9 ms, the attacker m does not know f_sign((a, 1), f_privateKey(a))",
    );
    expect(() => play(`peer(@a, b). at 99: ${replay}`)).toThrow("does not know");
  });

  test("a replayed signature fits no other message", () => {
    expect(play(`peer(@a, m). at 50: ${replay.replace("a, 1, f", "a, 2, f")}`).rows("heard")).toEqual([]);
  });

  test("it cannot compute on a key that it lacks", () => {
    expect(() => play('m sends offer(@b, a, f_sha1(f_privateKey(a)), "x").')).toThrow("does not know f_privateKey(a)");
  });

  test("it can use a secret only if it is given it", () => {
    const forgery =
      'secret(@b, "s"). at 5: m sends tagged(@b, 3, f_mac(3, "s")). at 5: m sends tagged(@b, 4, f_mac(4, "guess")).';
    expect(() => play(forgery)).toThrow('does not know f_mac(3, "s")');
    expect(play(`secret(@m, "s"). ${forgery}`).rows("trusted")).toEqual(["trusted(@b, 3)"]);
  });

  test("an attacker's program has its own keys and relations, and the trace shows only the protocol's", () => {
    const others = {
      "forge.sl": `
        input victim(@node, node).
        loot(@N, M, C, S) :- offer(@N, M, C, S).
        offer(@V, M, C, S) :- loot(@N, M, C, S), victim(@N, V).
        offer(@V, N, 9, f_sign((N, 9), K)) :- victim(@N, V), privateKeys(@N, K).
        offer(@V, V, 8, f_sign((V, 8), f_privateKey(V))) :- victim(@N, V).`,
    };
    const { rows, events } = play('attacker z runs "forge.sl". victim(@z, b). peer(@a, z).', { others });
    expect(rows("heard")).toEqual(["heard(@b, a, 1)", "heard(@b, z, 9)"]);
    expect(events.filter(({ relation }) => relation === "loot" || relation === "victim")).toEqual([]);
  });
});

test("an honest node takes only message relations", () => {
  const { rows, network, history } = run(
    offers,
    `${cast} m sends heard(@b, a, 1). m sends publicKeys(@b, a, f_publicKey(m)).`,
  );
  expect([rows("heard"), network.stats.refused]).toEqual([[], 2]);
  expect(history("heard")).toEqual(["0 derive heard(@b, a, 1)"]);
});

test("an attacker's retraction takes back only its own support", () => {
  const program = "note(@M, X) :- says(@N, M, X).";
  const scenario =
    'attacker z runs "same.sl". says(@a, b, 1). says(@z, b, 1). says(@z, b, 2). at 50: -says(@z, b, 1). at 50: -says(@z, b, 2).';
  expect(run(program, scenario, { others: { "same.sl": program } }).rows("note")).toEqual(["note(@b, 1)"]);
});

test("the knowledge of an attacker lists what it holds as terms", () => {
  const { secrets, rows } = run(offers, `${cast} peer(@a, m).`).network.knowledge("m");
  expect(secrets.map(({ term }) => term.name)).toEqual(["f_privateKey", "f_sign"]);
  expect(rows.map(({ relation }) => relation)).toEqual(["privateKeys", "offer"]);
});

describe("real cryptography", () => {
  const text = (hex) => Buffer.from(hex, "hex").toString("base64url");

  test("is Ed25519, by test 2 of RFC 8032", () => {
    const secret = `private:${text("4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb")}`;
    const scheme = realScheme(() => secret);
    expect(scheme.keyOf("a", "public")).toBe(
      `public:${text("3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c")}`,
    );
    expect(Buffer.from(scheme.sign("r", secret).slice(4), "base64url").toString("hex")).toMatch(
      /^92a009a9f0d4cab8720e820b5f642540/,
    );
  });

  test("and HMAC-SHA256, by test 2 of RFC 4231", () => {
    expect(seededScheme(1).mac("what do ya want for nothing?", "Jefe")).toBe(
      `mac:${text("5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843")}`,
    );
  });
});

test.each([symbolicScheme, seededScheme(1)])("a signature verifies for its own key and text alone", (scheme) => {
  const signature = scheme.sign("text", scheme.keyOf("a", "private"));
  const [a, b] = ["a", "b"].map((node) => scheme.keyOf(node, "public"));
  expect(scheme.verify("text", signature, a)).toBe(true);
  const wrong = [
    ["text", signature, b],
    ["other", signature, a],
    ["text", `${signature}=`, a],
    ["text", signature, "public:"],
  ];
  expect(wrong.map((args) => scheme.verify(...args))).toEqual([false, false, false, false]);
});
