// The clauses of one file, as an editor's outline.
import { type DocumentSymbol, SymbolKind as Kind } from "vscode-languageserver";
import type { ScenarioEntry } from "../frontend/syntax/scenario-tree.ts";
import type { Clause, Name } from "../frontend/syntax/tree.ts";
import { type Span, textOf } from "../source/position.ts";
import type { Analysis } from "./analysis.ts";
import { ranger } from "./ranges.ts";

type Heading = readonly [name: Name, kind: Kind, detail: string];

function headingOf(clause: Clause): Heading {
  switch (clause.kind) {
    case "import":
      return [clause.path, Kind.Module, "import"];
    case "type":
      return [clause.name, clause.cases ? Kind.Enum : Kind.Class, "type"];
    case "const":
      return [clause.name, Kind.Constant, "const"];
    case "relation":
      return [clause.name, Kind.Struct, clause.role ?? "relation"];
    case "function":
      return [clause.name, Kind.Function, "function"];
    case "rule":
      return [clause.label ?? clause.head.relation, Kind.Method, `rule for ${clause.head.relation.text}`];
    case "define":
    case "inductive":
      return [clause.name, Kind.Interface, clause.kind];
    case "stage":
      return [clause.name, Kind.Namespace, "stage"];
    case "invariant":
      return [clause.tuple.relation, Kind.Property, clause.atRest ? "invariant at rest" : "invariant"];
    case "assume":
    case "lemma":
    case "theorem":
    case "test":
    case "refuted":
      return [clause.name, Kind.Boolean, clause.kind];
    case "pki":
      return [clause.publicKeys, Kind.Key, "pki"];
  }
}

function headingOfEntry(entry: ScenarioEntry): Heading {
  const time = entry.at ?? entry.atParameter?.text;
  const when = time === undefined ? "" : ` at ${time}`;
  return entry.kind === "directive"
    ? [entry.name, Kind.Property, entry.args.map(({ span }) => textOf(span)).join(" ")]
    : [entry.tuple.relation, Kind.Event, entry.kind + when];
}

export function outline({ clauses, entries }: Analysis, path: string): DocumentSymbol[] {
  const rangeOf = ranger();
  const symbol = (span: Span, [name, kind, detail]: Heading): DocumentSymbol => {
    // RapidNet's lowering may name a clause from elsewhere, and an editor refuses a name outside its symbol.
    const isInside = name.span.file === span.file && span.start <= name.span.start && name.span.end <= span.end;
    return {
      name: name.text.trim() || detail,
      kind,
      detail,
      range: rangeOf(span),
      selectionRange: rangeOf(isInside ? name.span : span),
    };
  };
  const symbols = entries.map((entry) => symbol(entry.span, headingOfEntry(entry)));
  for (const clause of clauses
    .filter(({ span }) => span.file.path === path)
    .sort((a, b) => a.span.start - b.span.start)) {
    const [made, last] = [symbol(clause.span, headingOf(clause)), symbols.at(-1)];
    if (clause.kind === "invariant" && last?.kind === Kind.Namespace) {
      last.children = [...(last.children ?? []), made];
      last.range = { start: last.range.start, end: made.range.end };
    } else symbols.push(made);
  }
  return symbols;
}
