// Operators and built-in functions.
import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { codes, simulate, table, valueAfter } from "./support.ts";

/** `L` is the record (1, "a"), `I` the list 1, 2, and `E` is empty. */
const lists = 'E := f_empty(), L := E + 1 + "a", I := E + 1 + 2';

/** Each case runs twice: with precise types, and with the operands `A`, `B` and `C` in dynamic columns. */
function evaluate(expression, operands) {
  const names = ["A", "B", "C"].slice(0, operands.length);
  const setup = [lists, ...operands.map((operand, index) => `${names[index]} := ${operand}`)].join(", ");
  const carried = `carried(@N, ${names})`;
  const blurring = `${carried} :- never(@N), ${names.map((name) => `${name} := f_svcreate()`)}.`;
  const [precise, dynamic] = ["", blurring].map((blur) => {
    const program = `${blur} ${carried} :- go(@N), ${setup}. out(@N, X) :- ${carried}, X := ${expression}.`;
    return simulate(program, "go(@a).").derived("out")[0]?.[1];
  });
  expect(dynamic).toEqual(precise);
  return precise;
}

const top = `0x${"f".repeat(40)}I`;

describe("operators", () => {
  // biome-ignore format: a table
  test.each([
    ["1 + A * 3", ["2"], 9], ["1 + (A * 3)", ["2"], 7], ["1 << A + 1", ["3"], 9], ["A - B - 1", ["5", "3"], 1],
    ["A / B", ["-7", "2"], -3], ["A / B", ["1", "0"], undefined], ["A >> B", ["-8", "1"], -4],
    ["A + B", ["1", "0.5"], 1.5], ["f_typeOf(A - B)", ["2.0", "1"], "real"], ["A / B", ["1", "4.0"], 0.25],
    ["A * B", ["1.5", "2"], 3], ["A << B", ["1.5", "1"], undefined], ["A + B", ["1", '"a"'], undefined],
    ["A == B", ["1", "1.0"], true], ["A < B", ["1", "1.5"], true], ["A >= B", ["2.5", "3"], false],
    ["A <> B", ["1", "2"], true], ["A != B", ["1", "1"], false], ["A <= B", ["2", "2"], true], ["A > B", ["2", "2"], false],
    ["A + B + C", ['"t"', "1", "N"], "t1a"], ["A + B", ['""', "0x00ffI"], "ff"], ["A + B", ['""', "L"], "(int32:1,str:a)"],
    ["A + B", ['""', "E"], ")"], ["A + B + C", ['""', "1234567.0", "0.00001"], "1.23457e+061e-05"], ["A + B", ['""', "1 < 2"], "true"],
    ["A == B", ['"1"', "1"], false], ["A != B", ['"a"', "N"], true], ["A < B", ['"B"', '"a"'], true], ["A < B", ['"a"', "1"], undefined],
    ["A == B", ["N", "N"], true], ["A == B", ["N", '"a"'], true], ["A != B", ["N", '"NIL"'], true], ["A < B", ["N", "N"], false],
    ['"" + (A + B)', ["0xfI", "1"], "10"], ['"" + (A - B)', ["0x1I", "0x2I"], "f".repeat(40)], ['"" + (A + B)', [top, "0x2I"], "1"],
    ['"" + (A << B)', ["0x3I", "159"], `8${"0".repeat(39)}`], ['"" + (A >> B)', ["0x10I", "4"], "1"],
    ["A < B", ["0x2I", top], true], ["A == B", ["0x2I", "0x02I"], true], ["A + B", ["1", "0x1I"], undefined],
    ["A + B", ["L", "I"], [1, "a", [1, 2]]], ["A + B", ["I", "3"], [1, 2, 3]], ["A == B", ["I", "I"], true],
    ["A == B", ["1 < 2", "2 < 3"], true], ["A && !B", ["1 < 2", "2 < 1"], true], ["!A == 1", ["2"], true],
    ["A == 1 || A == 2 && B == 3", ["1", "0"], true], ["(A == 1 || A == 2) && B == 3", ["1", "0"], false],
    ["A == 0 || 1 / A == 1", ["0"], true], ["A != 0 && 1 / A == 1", ["0"], false], ["A == 1 || 1 / A == 1", ["0"], undefined],
  ])("%s on %j", (expression, operands, value) => {
    expect(evaluate(expression, operands)).toEqual(value);
  });

  test.each([
    ["integers", (n) => `${n}`],
    ["identifiers", (n) => `0x${n}I`],
    ["reals", (n) => `${n}.5`],
    ["mixed numbers", (n) => (n === 1 ? "1.0" : `${n}`)],
  ])("an interval of %s is circular", (_, spell) => {
    const points = [0, 1, 2, 3];
    const facts = points.flatMap((x) => points.flatMap((a) => points.map((b) => [x, a, b])));
    const program = `out(@N, P, Q, R, S) :- go(@N, X, A, B), X in [A, A], P := X in (A, B), Q := X in (A, B], R := X in [A, B), S := X in [A, B].`;
    const walks = ([x, a, b], withStart, withEnd) => {
      const [toPoint, toEnd] = [(x - a + 4) % 4, (b - a + 4) % 4 || 4];
      return (toPoint > 0 && toPoint < toEnd) || (withStart && x === a) || (withEnd && x === b);
    };
    const run = simulate(program, facts.map((row, at) => `at ${at}: go(@a, ${row.map(spell)}).`).join("\n"));
    expect(run.derived("out")).toEqual(
      facts.map((row) => [
        "a",
        walks(row, false, false),
        walks(row, false, true),
        walks(row, true, false),
        walks(row, true, true),
      ]),
    );
  });

  test("addresses are ordered as text", () => {
    expect(simulate("out(@N, M) :- go(@N, M), M < N.", "go(@n9, n10). go(@n10, n9).").derived("out")).toEqual([
      ["n9", "n10"],
    ]);
  });

  test("joins and keys need the same type and value, and compare lists", () => {
    const program = `${table("t")} t(@N, K) :- put(@N, K). out(@N, K) :- ask(@N, K), t(@N, K).`;
    const facts =
      "put(@a, 1). put(@a, [1, b]). put(@a, 2). put(@a, 2.0). at 5: ask(@a, 1.0). at 5: ask(@a, [1, b]). at 5: ask(@a, [1]).";
    const run = simulate(program, facts);
    expect([run.rows("t").length, run.derived("out")]).toEqual([4, [["a", [1, "b"]]]]);
  });

  test.each([
    ["1 + A * 3", "left-to-right"],
    ['1 - "a"', "type-mismatch"],
    ['f_typeOf(A) == "null"', "unknown-type-name"],
  ])("warns of %s", (expression, code) => {
    expect(codes(`out(@N, X) :- go(@N, A), X := ${expression}.`)).toEqual([code]);
  });
});

describe("functions", () => {
  const sha1 = (text) => createHash("sha1").update(text).digest("hex").replace(/^0+/, "");
  const tuple = 'E + "p" + N + 2';

  // biome-ignore format: a table
  test.each([
    ["f_append(A)", ["I"], [[1, 2]]], ["f_concat(A, B)", ["I", "L"], [1, 2, 1, "a"]], ["f_concat(A, B)", ["E", "E"], []],
    ["f_concat(A, B)", ["I", "1"], undefined], ["f_size(A)", ["L"], 2], ["f_size(A)", ["E"], 0],
    ["f_member(A, B)", ["L", '"a"'], 1], ["f_member(A, B)", ["I", "1.0"], 0], ["f_member(A, B)", ["E", "1"], 0],
    ["f_member(A, B)", ["f_append(I)", "I"], 1], ["f_item(A, B)", ["L", "2"], "a"], ["f_item(A, B)", ["I", "0"], null],
    ["f_typeOf(f_item(A, 3))", ["I"], "nil"], ["f_item(A, 1) + 1", ["L"], 2],
    ["f_last(A)", ["L"], "a"], ["f_removeLast(A)", ["I"], [1]], ["f_first(A)", ["I"], 1], ["f_removeFirst(A)", ["L"], ["a"]],
    ["f_last(A)", ["E"], undefined], ["f_prepend(A, B)", ["N", "I"], ["a", 1, 2]], ["f_diffTime(A, B)", ["2.5", "1.0"], 1.5],
    ['"" + f_sha1("t" + A + B)', ["1", "N"], sha1("t1a")], ['"" + f_sha1(A)', ["L"], sha1("(int32:1,str:a)")],
    ["f_typeOf(A) + f_typeOf(B) + f_typeOf(C)", ["1", '""', "N"], "int32stripv4"],
    ["f_typeOf(A) + f_typeOf(B) + f_typeOf(C)", ["1 < 2", "L", "f_svcreate()"], "boollistsv"],
    ["f_pEDB(A, N)", ["0xabI"], "ab"], ["f_pIDB(A, N)", ["L"], "(1+a)"], ["f_pIDB(A, N)", ["E + 1"], "1"], ["f_pIDB(A, N)", ["E"], "()"],
    ["f_pRULE(A, N, B)", ["L", '"r1"'], "r1@a(1*a)"], ["f_pEDBTP(A, N)", [tuple], "p(a,2)"], ["f_pEDBTP(A, N)", ['E + "p"'], "p)"],
    ["f_pIDBTP(A, N, B)", ["L", tuple], "p(a,2)<-(1+a)"],
    ['f_pRULEITM(A, N, "r", B, C)', ['E + "p(a,2)"', '"h(@S,C,Z)"', '"p(@S,C)"'], "h(a,2,)<-r@a(p(a,2))"],
    ["f_hashIp(A)", ['"10"'], 97], ["f_modulo(A, B)", ["-7", "3"], -1], ["f_modulo(A, B)", ["1", "0"], undefined],
    ["f_strlen(A)", ["120"], 3], ["f_indexof(A, B)", ['"a12"', "2"], 2], ["f_indexof(A, B)", ['"a"', '"b"'], -1], ["f_indexof(A, B)", ['"a"', '""'], 0],
    ["f_substr(A, B, C)", ['"abcd"', "1", "3"], "bc"], ["f_substr(A, B, C)", ['"abcd"', "3", "1"], ""],
    ["f_substr(A, B, C)", ['"abcd"', "1", "5"], ""], ["f_substr(A, B, C)", ['"abcd"', "-1", "2"], undefined],
  ])("%s on %j", (expression, operands, value) => {
    expect(evaluate(expression, operands)).toEqual(value);
  });

  test("f_pRULE names an address by its middle bytes", () => {
    const run = simulate('out(@N, X) :- go(@N), E := f_empty(), X := f_pRULE(E, N, "r").', 'go(@"10.1.2.3").');
    expect(run.derived("out")).toEqual([["10.1.2.3", "r@n258()"]]);
  });

  test("a void does no harm until it is used", () => {
    expect(valueAfter("E := f_empty(), V := f_last(E), X := f_size(E) == 0 || V == 1")).toBe(true);
  });

  test("f_now is in seconds, and f_hslsTtl follows it", () => {
    const program = "out(@N, T, Ttl) :- periodic(@N, E, 2, 8, 0.5), T := f_now(), Ttl := f_hslsTtl(0, 2).";
    const reaches = [2, 4, 2, 8, 2, 4, 2, 16];
    expect(simulate(program, "node a.").derived("out")).toEqual(reaches.map((reach, n) => ["a", 2 * n + 0.5, reach]));
  });

  test("f_rand is a decimal string, new for each row", () => {
    const program = `${table("t")} out(@N, R) :- go(@N), t(@N, K), R := f_rand().`;
    const drawn = simulate(program, "t(@a, 1). t(@a, 2). t(@a, 3). at 5: go(@a).")
      .derived("out")
      .map(([, value]) => value);
    expect([...new Set(drawn)]).toEqual(Array(3).fill(expect.stringMatching(/^\d+$/)));
  });

  test("summary vectors are Bloom filters", () => {
    const vectors =
      'E := f_svcreate(), P := f_svappend(E, "p"), B := f_svappend(P, "q"), Q := f_svremove(B, "p"), D := f_svandnot(B, Q)';
    const members = ["E", "P", "B", "Q", "D"]
      .map((name) => `f_svin(${name}, "p") + f_svin(${name}, "q")`)
      .join(' + " " + ');
    expect(valueAfter(`${vectors}, X := "" + ${members}`)).toBe("00 10 11 01 10");
  });

  const exchange = (seal, check, keys = "") => `${table("secret", "1") + table("known")}
    told(@M, L, S) :- go(@N, M, V), ${keys} L := f_append(V), S := ${seal}.
    out(@N, Good, Forged, Kind) :- told(@N, L, S), ${keys && "known(@N, W, K), W != N,"} O := L + "more",
      Good := ${check}, Forged := ${check.replace("L", "O")}, Kind := f_typeOf(S).`;

  test.each([
    ["keys from the scenario", exchange("f_sign(L, K)", "f_verify(L, S, K)", "secret(@N, K),"), "pki known, secret."],
    ["key files", exchange('f_sign(L, "keys/" + N + "_priv.pem")', 'f_verify(L, S, "keys/a_pub.pem")'), ""],
    ["a MAC", exchange('f_mac(L, "shared.pem")', 'f_verifymac(L, S, "shared.pem")'), ""],
  ])("seals and checks with %s", (_, program, facts) => {
    expect(simulate(program, `${facts} at 5: go(@a, b, 1).`).derived("out")).toEqual([["b", 1, 0, "byte-array"]]);
  });
});
