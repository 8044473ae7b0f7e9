// The proofs in coq/OpenFlow, and the TypeScript against the models that they are about.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fields, isOpen } from "../../../src/dataplane/firewall/box.ts";
import { flatten } from "../../../src/dataplane/firewall/simple.ts";
import {
  egress,
  findOverlap,
  linearMatch,
  matchFields,
  priorityMatch,
} from "../../../src/dataplane/openflow/switch.ts";
import { frameOf, translate } from "../../../src/dataplane/openflow/translate.ts";
import { tracePacket } from "../../../src/dataplane/router/trace.ts";
import { valueOrThrow } from "../../../src/source/diagnostic.ts";
import { root } from "../../support/cli.ts";
import { buildCoqLibrary, coqOutput, printAssumptions } from "../../support/coq.ts";
import { dice, dotted, interfaces, ports, routerOf, seeds, somePackets, someRouter } from "../router/generate.ts";
import { filterTable, forWholePackets, manyRoutes } from "./examples.ts";

const definitions = ["Match", "Router", "Switch", "Translation", "Validator"];
const proofs = ["Match", "Router", "Switch", "Join", "Translation", "Validator"].map((name) => `${name}Proofs`);
const imports = (names) => `From Vcgen Require Import ${names.map((name) => `OpenFlow.${name}`).join(" ")}.\n`;
const folder = join(root, "coq/OpenFlow");
const numbers = [...ports.values()];

let library: Awaited<ReturnType<typeof buildCoqLibrary>>;
beforeAll(async () => {
  library = await buildCoqLibrary([...definitions, ...proofs].map((name) => `OpenFlow/${name}.v`));
});
afterAll(() => library?.remove());

const helpers = `
Definition record {A} (default : A) (l : list (field * A)) := fold_right (fun e => set (fst e) (snd e)) (fun _ => default) l.
Definition number (o : option N) := match o with Some n => [n] | None => [] end.
Definition truth (b : bool) := if b then [1] else [0].
Definition code (b : behaviour) :=
  match b with Action (Output n) => [n] | Action ToIngress => [1001] | Action Drop => [1002] | NoAction => [1003] | Undefined => [1004] end.
Definition leaves (b : behaviour) p := match b with Action a => number (egress a p) | _ => code b end.
`;

/** The values of terms that are nested lists of numbers. */
async function evaluate(terms) {
  const text = `${imports(definitions)}${helpers}${terms.map((term) => `Eval vm_compute in (${term}).`).join("\n")}`;
  const printed = await coqOutput(text, library.flags);
  return [...printed.matchAll(/= (\[[^:]*):/g)].map(([, value]) => JSON.parse(value.replaceAll(";", ",")));
}

const list = (items) => `[${items.join("; ")}]`;
const option = (value) => (value === undefined ? "None" : `(Some ${value})`);
const coqFrame = (frame) => `(record 0 ${list(Object.entries(frame).map(([field, value]) => `(${field}, ${value})`))})`;
const coqAction = (action) => ({ in_port: "ToIngress", drop: "Drop" })[action] ?? `(Output ${action})`;
const coqTests = (tests) => list(tests.map(({ field, base, free }) => `Build_test ${field} ${base} ${free}`));
const coqFlows = (flows) =>
  list(flows.map((flow) => `Build_flow ${flow.priority} ${coqTests(flow.tests)} ${coqAction(flow.action)}`));
const coqFields = "IpProto InPort OutPort IpSrc IpDst L4Src L4Dst IcmpType IcmpCode".split(" ");

/** The routes and the simple rules, as two arguments. */
function coqRouter({ routes, ruleset }) {
  const table = routes.map(({ prefix: { value, length }, type, hops: [hop] }) => {
    const target =
      type === "unicast" ? `(Build_hop ${ports.get(hop.interface)} ${option(hop.gateway?.value)})` : undefined;
    return `Build_route ${option(length === 0 ? undefined : `(${value}, ${value + 2 ** (32 - length) - 1})`)} ${option(target)}`;
  });
  const firewall = valueOrThrow(flatten(ruleset, interfaces, {})).map(({ box, accepts }) => {
    const limits = fields.flatMap((field, index) => {
      const { low, high } = box[field];
      const range = field === "input" || field === "output" ? `exactly ${numbers[low]}` : `Some (${low}, ${high})`;
      return isOpen(box, field) ? [] : [`(${coqFields[index]}, ${range})`];
    });
    return `(record None ${list(["(EtherType, exactly ipv4_type)", ...limits])}, ${accepts ? "Accept" : "Deny"})`;
  });
  return `${list(table)} ${list(firewall)}`;
}

/** Generated routers with tables that are neither trivial nor more than Coq checks quickly. */
function* smallRouters(count, mostFlows) {
  for (let seed = 0, found = 0; found < count; seed++) {
    const { router } = someRouter(seed, { rules: 5, routes: 4, plain: seed % 3 > 0 });
    const { flows: all, stats } = valueOrThrow(translate(router, ports, {}));
    const flows = forWholePackets(all);
    if (flows.length < 10 || Math.max(flows.length, stats.plainJoin) > mostFlows) continue;
    found++;
    yield { seed, router, flows };
  }
}

test("every theorem is proved, with no axiom and no warning", async () => {
  const files = readdirSync(folder).filter((name) => name.endsWith(".v"));
  expect(files.sort()).toEqual([...definitions, ...proofs].map((name) => `${name}.v`).sort());
  const theorems = files.flatMap((file) =>
    [...readFileSync(join(folder, file), "utf8").matchAll(/^ *Theorem (\w+)/gm)].map(([, name]) => name),
  );
  expect(theorems).toEqual(
    expect.arrayContaining([
      "routers_agree",
      "join_correct",
      "no_overlap_defined",
      "linear_match_correct",
      "translate_correct",
      "validate_sound",
    ]),
  );
  const printed = await coqOutput(imports(proofs) + printAssumptions(theorems), library.flags);
  expect(printed.trim()).toBe("Closed under the global context");
  expect(library.output.trim()).toBe("");
});

test("both routers are those of Router.v", async () => {
  // A MAC address is a small number here. An interface has its port's, and a neighbour is known if its address is odd.
  const macs = new Map([...ports].map(([name, number]) => [name, String(number)]));
  const coqInterfaces = list(numbers.map((number) => `Build_interface ${number} ${number}`));
  const cases = [...smallRouters(5, 100)].map(({ seed, router }) => {
    const packets = somePackets(seed, 20).map((packet, index) => ({
      ...packet,
      mac: index % 5 ? ports.get(packet.input) : 9,
    }));
    const frames = packets.map((packet) =>
      coqFrame({ ...frameOf(packet, ports.get(packet.input)), EtherDst: packet.mac }),
    );
    const term = `
      let plain := router ${coqRouter(router)} in
      let full := layer2_router ${coqRouter(router)} (fun a => if N.odd a then Some (a mod 256) else None) ${coqInterfaces} in
      let show (sent : option packet) := match sent with Some q => [q OutPort; q EtherDst] | None => [] end in
      map (fun p => [show (plain p); show (full p)]) ${list(frames)}`;
    const wanted = packets.map((packet) => {
      const known = [packet.destination, 0xc0000201].filter((address) => address % 2 === 1);
      const neighbours = new Map(known.map((address) => [dotted(address), String(address % 256)]));
      return [undefined, { addressedTo: String(packet.mac), macs, neighbours }].map((layer2) => {
        const { outcome, output, mac = packet.mac } = tracePacket(router, packet, {}, layer2).value;
        return outcome === "forwarded" ? [ports.get(output), Number(mac)] : [];
      });
    });
    return { term, wanted };
  });
  expect(await evaluate(cases.map(({ term }) => term))).toEqual(cases.map(({ wanted }) => wanted));
});

test("the switch is that of Switch.v, on tables with overlaps and missing prerequisites", async () => {
  const { pick, below, chance, times } = dice(7);
  const others = "InPort EtherSrc EtherDst VlanId VlanPriority IpSrc IpDst L4Src L4Dst IcmpType IcmpCode".split(" ");
  const someTests = () => [
    ...(chance(80) ? [{ field: "EtherType", base: pick([2048, 2048, 2054]), free: 0 }] : []),
    ...(chance(60) ? [{ field: "IpProto", base: pick([6, 6, 1, 132, 46]), free: chance(10) ? 1 : 0 }] : []),
    ...times(below(3), () => ({
      field: pick(others),
      ...pick([
        { base: below(3), free: 0 },
        { base: 0, free: 1 },
      ]),
    })),
  ];
  const code = (behaviour) =>
    ({ in_port: 1001, drop: 1002, NoAction: 1003, Undefined: 1004 })[behaviour.action ?? behaviour] ?? behaviour.action;
  const cases = seeds(20).map(() => {
    const table = times(5, () => ({ priority: below(4), tests: someTests(), action: pick([1, 2, "in_port", "drop"]) }));
    const frames = times(6, () => ({
      EtherType: pick([2048, 2048, 2054]),
      IpProto: pick([6, 1, 132]),
      ...Object.fromEntries(others.map((field) => [field, below(3)])),
    }));
    const term = `let t := ${coqFlows(table)} in truth (check_no_overlap t) :: map (fun p =>
      code (priority_match t p) ++ code (linear_match t p) ++ flat_map (fun e => number (egress (act e) p)) t ++
      flat_map (fun e => match match_fields (tests e) p with Some b => truth b | None => [2] end) t) ${list(frames.map(coqFrame))}`;
    const results = frames.map((frame) => [
      code(priorityMatch(table, frame)),
      code(linearMatch(table, frame)),
      ...table.flatMap(({ action }) => egress(action, frame) ?? []),
      ...table.map(({ tests }) => Number(matchFields(tests, frame) ?? 2)),
    ]);
    return { term, wanted: [[Number(findOverlap(table) === undefined)], ...results] };
  });
  expect(await evaluate(cases.map(({ term }) => term))).toEqual(cases.map(({ wanted }) => wanted));
  expect(new Set(cases.flatMap(({ wanted }) => wanted.map(([first]) => first)))).toEqual(
    new Set([0, 1, 2, 1001, 1002, 1003, 1004]),
  );
});

test("the flows send packets where those of Translation.v do", async () => {
  const cases = [...smallRouters(4, 50)].map(({ seed, router, flows }) => {
    const frames = somePackets(seed, 20).map((packet) => frameOf(packet, ports.get(packet.input)));
    const term = `match translate ${coqRouter(router)} with
      Some t => map (fun p => leaves (priority_match t p) p) ${list(frames.map(coqFrame))} | None => [] end`;
    return { term, wanted: frames.map((frame) => [egress(priorityMatch(flows, frame).action, frame) ?? []].flat()) };
  });
  expect(await evaluate(cases.map(({ term }) => term))).toEqual(cases.map(({ wanted }) => wanted));
});

test("Coq proves the flows right for every packet, and refuses them with one action changed", async () => {
  // Over this many routes, the translation lists what the policy drops.
  const carved = routerOf(
    manyRoutes(33),
    filterTable("DROP", ["-s 64.0.0.0/3 -j ACCEPT", "-i dmz -s 128.0.0.0/2 -j ACCEPT", "-s 8.0.0.0/5 -j ACCEPT"]),
  );
  const cases = [...smallRouters(6, 50), { router: carved, flows: valueOrThrow(translate(carved, ports, {})).flows }];
  const terms = cases.map(({ router, flows }, index) => {
    const at = index % (flows.length - 1);
    const broken = flows.with(at, { ...flows[at], action: flows[at].action === "drop" ? 1 : "drop" });
    const tables = index < 2 ? [flows, broken] : [flows];
    return `flat_map (fun t => truth (validate ${coqRouter(router)} ${list(numbers)} t)) ${list(tables.map(coqFlows))}`;
  });
  expect(await evaluate(terms)).toEqual(cases.map((_, index) => (index < 2 ? [1, 0] : [1])));
});
