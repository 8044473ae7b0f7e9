import type { Relation } from "../../core/program.ts";
import { showType } from "../../core/type.ts";
import { loadDevice } from "../../dataplane/router/device.ts";
import { parseAddress, showAddress } from "../../net/address.ts";
import { refuse } from "../../source/diagnostic.ts";
import { programPath } from "../../source/shipped.ts";
import { suggestion } from "../../source/suggest.ts";
import { Arguments, type Directive, refuseClosed, refuseLateStatic, relationNamed } from "./arguments.ts";
import { typesInCommon } from "./attacker-types.ts";
import { type Draft, included } from "./draft.ts";
import { isRole, roles } from "./fill.ts";
import { studyDirectives } from "./study.ts";

interface Reader {
  readonly usage: string;
  readonly read: (args: Arguments, draft: Draft) => void;
}

function nodeOf(args: Arguments, { nodes }: Draft): string {
  const node = args.node();
  nodes.add(node);
  return node;
}

/** A relation that is to be given rows. With `shapes`, its columns must have one of them. */
function givenRelation(args: Arguments, { program }: Draft, shapes?: readonly string[]): Relation {
  const name = args.name("a relation");
  const relation = relationNamed(program, name);
  refuseClosed(program, relation.name, name.span);
  return shapes === undefined ? relation : shaped(relation, shapes, args);
}

function shaped(relation: Relation, shapes: readonly string[], args: Arguments): Relation {
  const shape = relation.columns.map(({ type }) => showType(type)).join(", ");
  if (shapes.includes(shape)) return relation;
  const wanted = shapes.map((each) => `(${each})`).join(" or ");
  return args.expected(`a relation with the columns ${wanted}, but ${relation.name} has (${shape})`);
}

function setOnce<Key extends keyof Draft["settings"]>(
  draft: Draft,
  key: Key,
  value: Draft["settings"][Key],
  args: Arguments,
): void {
  if (draft.settings[key] !== undefined) refuse("repeated-directive", `the scenario sets its ${key} twice`, args.span);
  draft.settings[key] = value;
}

function attacker(args: Arguments, draft: Draft): void {
  do {
    const node = nodeOf(args, draft);
    const known = draft.attackers.get(node);
    if (!args.sees("runs")) {
      draft.attackers.set(node, known ?? { node });
      continue;
    }
    if (known?.runs !== undefined) refuse("repeated-directive", `${node} already runs ${known.runs.path}`, args.span);
    // Even if its program cannot be read, its sends are no further error.
    draft.attackers.set(node, { node });
    const path = programPath(args.text(), args.span);
    let runs = [...draft.attackers.values()].find((other) => other.runs?.path === path)?.runs;
    if (runs === undefined) {
      const program = included(draft, draft.loadProgram(path), args.span);
      included(draft, typesInCommon(draft.program, program), args.span);
      runs = { path, program };
    }
    draft.attackers.set(node, { node, runs });
  } while (args.left > 0);
}

function edge(args: Arguments, draft: Draft): void {
  draft.edges ??= [];
  if (args.left === 0) return;
  const [from, to] = [nodeOf(args, draft), nodeOf(args, draft)];
  if (from === to) args.expected("another node");
  draft.edges.push({ from, to, ...(args.left > 0 ? { weight: args.number(0) } : {}) });
}

function delay(args: Arguments, draft: Draft): void {
  if (args.left > 2) {
    draft.linkDelays.push({ from: nodeOf(args, draft), to: nodeOf(args, draft), ms: args.number(1) });
    return;
  }
  const least = args.number(1);
  setOnce(draft, "delay", { least, most: args.left > 0 ? args.number(least) : least }, args);
}

function topology(args: Arguments, draft: Draft): void {
  const what = `one of ${roles.join(", ")}`;
  const role = args.left === 1 ? "links" : args.name(what).text;
  if (!isRole(role)) args.expected(what);
  args.each(() => {
    const relation = givenRelation(args, draft);
    const among = role === "records" && args.sees("of") ? givenRelation(args, draft, ["node"]).name : undefined;
    draft.fills.push({ role, relation, ...(among && { among }), span: args.span });
  });
}

function address(args: Arguments, draft: Draft): void {
  const node = nodeOf(args, draft);
  args.each(() => {
    const parsed = parseAddress(args.text("ip"));
    const text = parsed.ok ? showAddress(parsed.value) : args.expected(`an address: ${parsed.cause}`);
    const owner = draft.addresses.get(text) ?? node;
    if (owner !== node) refuse("repeated-directive", `${text} is already an address of ${owner}`, args.span);
    draft.addresses.set(text, node);
  });
}

const packetColumns = "node, string, ip, ip, int, int, int";

function router(args: Arguments, draft: Draft): void {
  const node = nodeOf(args, draft);
  const fileAfter = (word: string): string => {
    args.word(word);
    return args.path();
  };
  const settings = {
    routes: fileAfter("routes"),
    firewall: fileAfter("firewall"),
    state: args.sees("state") ? args.text() : undefined,
    tcpFlags: args.sees("flags") ? args.text() : undefined,
    approximate: args.sees("approximate") ? args.name("'over' or 'under'").text : undefined,
  };
  args.word("answers");
  const arrives = shaped(relationNamed(draft.program, args.name("a relation")), [packetColumns], args).name;
  args.word("with");
  const forwards = givenRelation(args, draft, [`${packetColumns}, string, ip`]);
  if (forwards.kind !== "input") args.expected(`an input, but rules derive ${forwards.name}`);
  if (forwards.static) refuseLateStatic({ kind: "insert", relation: forwards.name, span: args.span });
  draft.routers.push({
    node,
    arrives,
    forwards: forwards.name,
    settings,
    device: included(draft, loadDevice(settings), args.span),
  });
}

const readers: ReadonlyMap<string, Reader> = new Map<string, Reader>([
  ["node", { usage: "node a, b.", read: (args, draft) => args.each(() => nodeOf(args, draft)) }],
  ["edge", { usage: "edge a, b.  or, with a weight,  edge a, b, 5.", read: edge }],
  ["attacker", { usage: 'attacker m.  or  attacker m runs "forge.sl".', read: attacker }],
  [
    "pki",
    {
      usage: "pki publicKeys, privateKeys.",
      read: (args, draft) =>
        args.each(() => draft.pki.add(givenRelation(args, draft, ["node, node, key", "node, key"]).name)),
    },
  ],
  ["seed", { usage: "seed 7.", read: (args, draft) => setOnce(draft, "seed", args.number(0), args) }],
  ["until", { usage: "until 60000.", read: (args, draft) => setOnce(draft, "until", args.number(0), args) }],
  ["delay", { usage: "delay 10.  or  delay 10, 19.  or, for one link,  delay a, b, 50.", read: delay }],
  ["topology", { usage: "topology links link.", read: topology }],
  ["address", { usage: "address b, 10.0.0.2.", read: address }],
  [
    "routes",
    {
      usage: 'routes a, fib, "a.routes".',
      read: (args, draft) =>
        draft.dumps.push({
          node: nodeOf(args, draft),
          relation: givenRelation(args, draft),
          path: args.path(),
          span: args.span,
        }),
    },
  ],
  [
    "router",
    {
      usage:
        'router gw routes "F" firewall "F" [state "NEW"] [flags "SYN"] [approximate over] answers arrives with forwards.',
      read: router,
    },
  ],
]);

export const directiveNames: readonly string[] = [...readers.keys(), ...studyDirectives];

export function readDirective(directive: Directive, draft: Draft): void {
  const { text, span } = directive.name;
  const hint = suggestion(text, directiveNames) ?? `the directives are ${directiveNames.join(", ")}`;
  const reader = readers.get(text) ?? refuse("unknown-directive", `there is no directive ${text}`, span, hint);
  if (directive.at !== undefined) {
    refuse(
      "timed-directive",
      `${text} holds for the whole run, and takes no time`,
      directive.span,
      "only tuples and sends can follow `at`",
    );
  }
  const args: Arguments = new Arguments(directive, reader.usage);
  reader.read(args, draft);
  args.end();
}
