// Understands a `.facts` file. It does not name its program, so that is looked for.
import { dirname, resolve } from "node:path";
import type { Mention } from "../frontend/analysis/mentions.ts";
import { programFromSource, understand } from "../frontend/load.ts";
import { parseScenarioInPart } from "../frontend/syntax/parse-scenario.ts";
import type { ScenarioEntry } from "../frontend/syntax/scenario-tree.ts";
import { expressionsIn } from "../frontend/syntax/walk.ts";
import { buildStudy } from "../run/scenario/load.ts";
import type { Topology } from "../run/topology/topology.ts";
import { catchRefusal, type Diagnostic, error, failure, type Result, warning } from "../source/diagnostic.ts";
import { once } from "../source/once.ts";
import type { SourceFile, Span } from "../source/position.ts";
import type { Reader } from "../source/read.ts";
import type { Analysis } from "./analysis.ts";

export interface Surroundings {
  readonly read: Reader;
  /** The programs in a folder. */
  programsIn(folder: string): readonly string[];
  /** None if there is no such file. */
  topology(path: string): Result<Topology> | undefined;
}

/** A command in a comment may be meant for any folder above the file. */
function namedInComment({ path, text }: SourceFile, pattern: RegExp): string[] {
  const comments = text.match(/\/\/.*/g)?.join("\n") ?? "";
  const written = pattern.exec(comments)?.[1];
  const folders = [dirname(path)];
  for (const folder of folders) if (dirname(folder) !== folder) folders.push(dirname(folder));
  return written === undefined ? [] : folders.map((folder) => resolve(folder, written));
}

/** The one in a `vcgen run` comment; else that of `a-b.facts` is `a-b.sl` or `a.sl`; else the only one in the folder. */
function programOf(file: SourceFile, { read, programsIn }: Surroundings): SourceFile | undefined {
  const stems = [file.path.replace(/\.facts$/i, "")];
  for (const stem of stems) if (/[-_.]\w+$/.test(stem)) stems.push(stem.replace(/[-_.][^-_./\\]*$/, ""));
  const neighbours = programsIn(dirname(file.path));
  const candidates = [
    ...namedInComment(file, /vcgen (?:run|experiment) +(\S+\.(?:sl|olg))\b/),
    ...stems.flatMap((stem) => [`${stem}.sl`, `${stem}.olg`]).filter((path) => neighbours.includes(path)),
    ...(neighbours.length === 1 ? neighbours : []),
  ];
  for (const path of candidates) {
    const found = read(path);
    if (found?.ok) return found.value;
  }
  return undefined;
}

export function analyseScenario(root: SourceFile, around: Surroundings): Analysis {
  const { read } = around;
  const { entries, diagnostics: syntax } = parseScenarioInPart(root);
  const alone = { root, clauses: [], entries };
  const file = programOf(root, around);
  if (file === undefined) {
    const hint = "name it in a comment, as in: // vcgen run protocol.sl";
    const unknown = warning("no-program", "only the syntax is checked, since the program is not known", undefined, {
      hint,
    });
    return { ...alone, diagnostics: [...syntax, unknown], mentions: () => [] };
  }
  const { program, diagnostics, mentions } = understand(file, { read, given: { entries } });
  const typed = (): readonly Diagnostic[] => {
    if (program === undefined) return diagnostics.filter(({ severity }) => severity === "error");
    const network = namedInComment(root, /--topology +(\S+)/).flatMap((path) => around.topology(path) ?? [])[0];
    if (network?.ok === false) return network.diagnostics;
    const loadProgram = (path: string) => {
      const found = read(path) ?? failure(error("unreadable-file", `cannot read ${path}: there is no such file`));
      return found.ok ? programFromSource(found.value, { read }) : found;
    };
    const found = catchRefusal(() => buildStudy(program, { tree: { entries }, topology: network?.value, loadProgram }));
    return found.diagnostics.filter(({ code }) => network !== undefined || !needTopology.includes(code));
  };
  const all = once(() => {
    const known = mentions();
    return [...known, ...mentionsIn(entries, known)];
  });
  return { ...alone, diagnostics: [...syntax, ...typed()], mentions: all };
}

/** The command line may give a topology that the editor knows nothing of. */
const needTopology = ["no-topology", "too-few-nodes"];

/** In these, a name may be a node's although a relation has it too. */
const aboutNodes = ["node", "edge", "attacker", "delay", "pick", "parameter"];

function mentionsIn(entries: readonly ScenarioEntry[], known: readonly Mention[]): Mention[] {
  const byName = new Map(known.map((mention) => [`${mention.kind} ${mention.name}`, mention]));
  const mention = (kind: Mention["kind"], name: string, { file, start }: Span): Mention[] => {
    const meant = byName.get(`${kind} ${name}`);
    const isWritten = file.text.startsWith(name, start);
    return meant && isWritten ? [{ ...meant, span: { file, start, end: start + name.length } }] : [];
  };
  return entries.flatMap((entry) => {
    if (entry.kind === "directive") {
      const args = aboutNodes.includes(entry.name.text) ? [] : entry.args;
      return args.flatMap((arg) => (arg.kind === "name" ? mention("relation", arg.name, arg.span) : []));
    }
    const { relation, args } = entry.tuple;
    const values = expressionsIn(args.slice(1)).flatMap((part) => {
      if (part.kind !== "name" && part.kind !== "call") return [];
      const kinds = part.kind === "name" ? (["case"] as const) : (["case", "function"] as const);
      return kinds.flatMap((kind) => mention(kind, part.name, part.span));
    });
    return [...mention("relation", relation.text, relation.span), ...values];
  });
}
