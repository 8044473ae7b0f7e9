import { describe, expect, test } from "vitest";
import { programFromSource } from "../../../../src/frontend/load.ts";
import { pasteLibrary } from "../../../../src/prove/coq/print/library.ts";
import { sourceFromText } from "../../../../src/source/read.ts";
import { coqOutput } from "../../../support/coq.ts";
import { fileOf } from "./support.ts";

const constructs = String.raw`
  type region.
  input a(@node, list(int), (int, (string, bool)), region, ip, cidr, key, sig, mac, real, id, dynamic).
  input fib(@node, cidr, node).
  event message ping(@node, int).
  derived soft(@node, int) keys(1) lifetime 5.
  function f_rank(node, region): int.
  function f_seed(): int.
  function f_twice(X: int): int = 2 * X.
  function f_share(X: int, L: list(int)): int = X / f_last(L).
  function f_signed(M: int, S: sig, K: key): int = f_verify(M, S, K) + f_verify([M], S, K).
  r1 b(@N, f_share(f_twice(X) - -1, f_reverse(L) ++ [X]), f_item(L, X % 2), f_size([]), f_member([(1, "a")], (X, S))) :-
    a(@N, L, (X, (S, true)), R, _, _, _, _, _, _, _, _), f_rank(N, R) > f_seed(), [] == [].
  r2 c(@N, f_mac(1, K), f_sha1((A, P))) :- a(@N, _, _, _, A, P, K, S, C, 2.5, 0x1fI, _),
    f_signed(1, S, K) > 0, f_verifymac("m", C, K) != 0, A != 10.0.0.1, P != "2001:db8::/32", f_contains(P, A) == 0.
  r3 ping(@M, Nonce) :- every 10 at N as Nonce, neighbour M.
  r4 soft(@N, X + f_now()) :- ping(@N, X).
  r5 gone(@N, sum<X>) :- removed soft(@N, X).
  r6 delete gone(@N, X) :- ping(@N, X).
  r7 hop(@N, Next) :- a(@N, _, _, _, A, _, _, _, _, _, _, _), lookup A in fib(@N, _, Next).
  r8 start(@N).
  define early(T: time) := forall N M X, send(N, ping(@M, X))@T <-> (recv(M, ping(@M, X))@T <-> ~ ~ true).
  inductive falling(L: list(int)) := | none: falling([]) | more: falling(L) -> X > f_first(L) -> falling(X / 1 :: L).
  assume calm: (forall T, early(T)) -> (exists L, falling(L)) \/ false.
  invariant soft(@N, X)@T: (ping(@N, _)@(N, T) -> true) -> X = X.
  theorem done: forall N T, start(@N)@T -> (true -> forall X: int, X = X) /\ true.`;

describe.concurrent.each([{ certified: false }, { certified: true }])("with %o, Coq accepts", (mode) => {
  test("every construct of the language", async ({ expect }) => {
    expect(await coqOutput(`${fileOf(constructs, mode)}Check done.`)).toContain("done");
  });

  test("a program with nothing in it", async ({ expect }) => {
    expect(await coqOutput(`${fileOf("", mode)}Check ever.`)).toContain("ever");
  });
});

const loads = (text) => programFromSource(sourceFromText("test.sl", text)).ok;

test("every word of a generated file is safe as a user's name", async () => {
  const code = [fileOf(constructs, { certified: true }), pasteLibrary(["Semantics.Replay"])]
    .join()
    .replace(/\(\*.*?\*\)/gs, "");
  const coqWords = "Inline Eval IF mod using where Set Type Prop exists2 cofix nat S O I pair i t _x x1 H".split(" ");
  const words = [...new Set([...code.match(/[A-Za-z]\w*/g), ...coqWords])];
  const asPredicate = (word) => `define ${word}(${word}: int) := ${word} = 1.`;
  const inEveryRole = (word) => `type ${word}. input ${word}(@node, ${word}: ${word}).
    ${word} kept_${word}(@N, ${word}) :- ${word}(@N, ${word}). function ${word}(int): int.
    inductive is_${word}(X: int) := | ${word}: is_${word}(${word}).
    theorem ${word}_is: forall ${word}: int, ${word} = ${word}.`;
  const many = words.map(asPredicate).filter(loads);
  const thorough = [...coqWords, "match", "end", "fun", "Z", "Honest", "has", "u", "ever"]
    .map(inEveryRole)
    .filter(loads);
  expect(many.length).toBeGreaterThan(500);
  expect(thorough.length).toBeGreaterThan(20);
  const own = constructs.replace(/\b(early|falling)\b/g, "own_$1");
  await Promise.all([
    coqOutput(fileOf([own, ...many].join("\n"), { certified: true })),
    coqOutput(fileOf(thorough.join("\n"), { certified: true })),
  ]);
});

test("strings stay text, and different strings stay different", async () => {
  const strings = [
    '"',
    "*) (*",
    "\\",
    "é",
    "e\u0301",
    "\n",
    "\r\n",
    "\0",
    "a\tb",

    "\ufffd",
    "😀",
    "{{x}}",
    "",
  ];
  const literals = strings.map((each) => JSON.stringify(each));
  const distinct = literals.flatMap((one, index) => literals.slice(index + 1).map((other) => `${one} != ${other}`));
  const text = `r p(@N, [${literals.join(", ")}]) :- /* " *) */ q(@N). theorem apart: ${distinct.join(" /\\ ")}.`;
  const file = fileOf(text, { proofs: { apart: "repeat split; discriminate." } });
  expect(await coqOutput(`${file}Print Assumptions apart.`)).toContain("Closed under the global context");
});

test("brackets keep the meaning of terms and formulas", async () => {
  const claims = String.raw`
    theorem sums: 10 - (4 - 3) = 9 /\ 10 - 4 - 3 = 3 /\ 2 * (3 + 4) = 14 /\ 2 - -3 = 5 /\ ([1] ++ [2]) :: [] = [[1, 2]].
    theorem arrows: ~ ((false -> true) -> false) /\ ~ ((true \/ true) /\ false) /\ ~ ((forall X: int, false -> true) -> false).`;
  const proofs = { sums: "repeat split.", arrows: "repeat split; try tauto." };
  expect(await coqOutput(`${fileOf(claims, { proofs })}Print Assumptions arrows.`)).toContain("Closed");
});
