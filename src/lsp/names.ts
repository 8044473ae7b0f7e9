// What the name under the cursor is, and where else it stands.
import type { Mention } from "../frontend/analysis/mentions.ts";
import type { Span } from "../source/position.ts";
import { programPath } from "../source/shipped.ts";
import type { Analysis } from "./analysis.ts";
import { covers } from "./ranges.ts";
import type { Workspace } from "./workspace.ts";

export function mentionAt({ mentions }: Analysis, path: string, offset: number): Mention | undefined {
  return mentions().find(({ span }) => span.file.path === path && covers(span, offset));
}

/** The file that an `import` under the cursor names. */
export function importAt({ clauses }: Analysis, path: string, offset: number): string | undefined {
  const clause = clauses.find(({ span }) => span.file.path === path && covers(span, offset));
  return clause?.kind === "import" ? programPath(clause.path.text, clause.span) : undefined;
}

export function signatureOf({ kind, name, type }: Mention): string {
  switch (kind) {
    case "relation":
      return type;
    case "type":
      return type === name ? `type ${name}` : `type ${name} = ${type}`;
    case "function":
    case "predicate":
      return `${kind} ${name}${type}`;
    case "constant":
      return `const ${name}: ${type}`;
    case "case":
    case "variable":
      return `${name}: ${type}`;
    case "claim":
      return `${type} ${name}`;
  }
}

export function keyOfSpan({ file, start }: Span): string {
  return `${start} ${file.path}`;
}

/** The same for all that means one thing in a program. Only a variable has a scope. */
export function identityOf({ kind, name, definition }: Mention): string {
  return kind === "variable" && definition ? keyOfSpan(definition) : `${kind} ${name}`;
}

export interface Uses {
  readonly spans: readonly Span[];
  /** The programs and scenarios that hold them. */
  readonly analyses: readonly Analysis[];
}

/** Two programs mean the same thing by a name if they share a file that has it, as a module and its importer do. */
export function usesOf(workspace: Workspace, analysis: Analysis, mention: Mention): Uses {
  const identity = identityOf(mention);
  const spansIn = ({ mentions }: Analysis): Span[] =>
    mentions().flatMap((each) => (identityOf(each) === identity ? each.span : []));
  const mayHave = (path: string): boolean => {
    const file = workspace.read(path);
    // A file without the name matters if it joins two that have it.
    return !!file?.ok && (file.value.text.includes(mention.name) || file.value.text.includes("import"));
  };
  const paths = mention.kind === "variable" ? [] : workspace.pathsAround(mention.span.file.path).filter(mayHave);
  const others = paths.flatMap((path) => workspace.analysis(path) ?? []).map((each) => [each, spansIn(each)] as const);
  const found = new Map([[analysis, spansIn(analysis)]]);
  for (const spans of found.values()) {
    const files = new Set(spans.map(({ file }) => file.path));
    for (const [other, theirs] of others) if (theirs.some(({ file }) => files.has(file.path))) found.set(other, theirs);
  }
  const distinct = new Map([...found.values()].flat().map((span) => [keyOfSpan(span), span]));
  return { spans: [...distinct.values()], analyses: [...found.keys()] };
}
