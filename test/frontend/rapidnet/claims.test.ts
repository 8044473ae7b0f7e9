// Claims in a companion file, through the command: Coq proves the true ones, and both Coq and the monitor refuse the rest.
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, vcgen } from "../../support/cli.ts";
import { table } from "./support.ts";

const program = `#define LIMIT 4
${table("peer") + table("next", "1") + table("ring", "1") + table("seen", "1,2", "30")}
At N:
init  ring(N, H) :- periodic(N, E, 0, 1), H := f_sha1(N).
reset next(N, "NIL") :- periodic(N, E, 0, 1).
pick  next(N, M) :- go(N, K), peer(N, M).
ask   N says probe(H, J)@M :- go(N, K), peer(N, M), ring(N, H), J := K + 1, J <= LIMIT.
note  seen(N, R, T) :- W says probe(H, J), A := f_append(W), R := A + J, T := f_now().
own   between(N, A, H, B) :- W says probe(A, J), ring(N, H), B := A - 1, H in (A, B].
size  degree(N, a_COUNT<*>) :- go(N, K), peer(N, M).
small class(N, K) :- go(N, K), K == 1 || K == 2.
`;

const holds = `
invariant next(@N, X)@T: X = f_from_string("NIL") \\/ exists M, X = f_from_node(M) /\\ peer(@N, M)@T.
invariant probe(@M, _, J, W, _)@(I, T): J <= LIMIT /\\ W = I /\\ peer(@I, M)@T.
invariant seen(@_, R, _): exists W J, R = [f_from_node(W), f_from_int(J)].
invariant between(@_, A, H, B): f_in_left_open(f_id_value(H), f_id_value(A), f_id_value(B)) = 1.
invariant degree(@N, _)@T: exists K, go(@N, K)@T.
invariant class(@_, K): 1 <= K /\\ K <= 2.`;

const fails = `import "probe.olg".
invariant next(@N, X)@T: peer(@N, f_to_node(X))@T.
invariant probe(@_, _, J, _, _): J < LIMIT.
invariant degree(@N, _)@T: exists M, peer(@N, M)@T.
invariant class(@_, K): K = 1.`;

const facts = "peer(@a, b). at 10: go(@a, 2). at 20: go(@a, 3). at 30: go(@b, 1).";

async function verdicts(name, ...flags) {
  const folder = scratch({ "probe.olg": program, "probe.claims.sl": holds, "false.sl": fails, "s.facts": facts });
  const checked = await vcgen(["check", join(folder, name), "--json", ...flags]);
  const ran = await vcgen(["run", join(folder, name), "--facts", join(folder, "s.facts"), "--json"]);
  const { obligations } = JSON.parse(checked.stdout).programs[0];
  return {
    statuses: [checked.exitCode, ran.exitCode],
    open: obligations.filter(({ status }) => status === "open").map(({ name }) => name),
    violated: [...new Set(JSON.parse(ran.stdout).violations.map(({ name }) => name))].sort(),
  };
}

test("true claims are proved, certified, and pass the monitor", async () => {
  expect(await verdicts("probe.olg", "--certified")).toEqual({ statuses: [0, 0], open: [], violated: [] });
});

test("false claims are neither proved nor passed", async () => {
  expect(await verdicts("false.sl")).toEqual({
    statuses: [1, 1],
    open: ["reset", "ask", expect.stringMatching(/^size/), "small"],
    violated: ["class", "degree", "next", "probe"],
  });
});
