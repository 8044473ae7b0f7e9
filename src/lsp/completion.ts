// The names that could stand at the cursor. The editor narrows them to what has been typed.
import { type CompletionItem, CompletionItemKind as Kind } from "vscode-languageserver";
import type { Scheme } from "../core/builtins/builtin.ts";
import { rapidnet } from "../core/builtins/rapidnet.ts";
import { builtins } from "../core/builtins/table.ts";
import { scalarKinds } from "../core/type.ts";
import type { Mention } from "../frontend/analysis/mentions.ts";
import { tokenAt } from "../frontend/syntax/scan.ts";
import { endOf, OpenComment, Stop, Text, Word } from "../frontend/syntax/tokens.ts";
import { directiveNames } from "../run/scenario/directives.ts";
import type { SourceFile } from "../source/position.ts";
import { isRapidnet, isScenario } from "./analysis.ts";
import { signatureOf } from "./names.ts";

const openers = `import type const input derived message event static function pki define inductive stage invariant
  assume lemma theorem test refuted delete`.split(/\s+/);
const inner = `not or if then else match with end forall exists honest recv send verify verifymac holds lookup removed
  every neighbour min max count sum list keys lifetime from using true false nil`.split(/\s+/);

const kinds: Readonly<Record<Mention["kind"], Kind>> = {
  type: Kind.Class,
  case: Kind.EnumMember,
  constant: Kind.Constant,
  function: Kind.Function,
  relation: Kind.Struct,
  predicate: Kind.Interface,
  variable: Kind.Variable,
  claim: Kind.Reference,
};

function showScheme(scheme: Scheme): string {
  return typeof scheme === "string" ? scheme : `list(${showScheme(scheme.list)})`;
}

function builtinItems(): CompletionItem[] {
  const written = [...builtins].filter(([name, each]) => /^f_/.test(name) && !rapidnet.includes(each));
  return written.map(([label, { parameters, result }]) => ({
    label,
    kind: Kind.Function,
    detail: `function ${label}(${parameters.map(showScheme).join(", ")}): ${showScheme(result)}`,
  }));
}

/** A clause that is being typed cannot be parsed, so its words are read off the text. None in a comment or a string. */
function surroundings(text: string, offset: number): { words: string[]; opens: boolean } | undefined {
  let [words, opens, from] = [[] as string[], true, 0];
  for (let token = tokenAt(text, 0); ; token = tokenAt(text, from)) {
    const start = token?.startOffset ?? text.length;
    const gap = offset <= start ? text.slice(from, Math.max(from, offset)) : "";
    if (gap.replace(/\/\/.*\n|\/\*[\s\S]*?\*\//g, "").trim() !== "") return undefined;
    if (token === undefined || (token.tokenType === Stop && start >= offset)) return { words, opens };
    from = endOf(token);
    const isUnderCursor = start < offset && offset <= from;
    if (isUnderCursor && (token.tokenType === Text || token.tokenType === OpenComment)) return undefined;
    if (token.tokenType === Stop) [words, opens] = [[], true];
    else if (token.tokenType !== Word || !isUnderCursor) {
      if (token.tokenType === Word && text[from] !== "(") words.push(token.image);
      opens &&= start >= offset;
    }
  }
}

export function completions(file: SourceFile, offset: number, mentions: readonly Mention[]): CompletionItem[] {
  const around = surroundings(file.text, offset);
  if (around === undefined) return [];
  const words = (all: readonly string[], kind: Kind): CompletionItem[] => all.map((label) => ({ label, kind }));
  const named = (...wanted: Mention["kind"][]): CompletionItem[] =>
    mentions
      .filter(({ kind, definition }) => wanted.includes(kind) && definition !== undefined)
      .map((mention) => ({ label: mention.name, kind: kinds[mention.kind], detail: signatureOf(mention) }));
  const groups = (): CompletionItem[][] => {
    if (isScenario(file.path)) {
      return around.opens
        ? [named("relation"), words([...directiveNames, "at"], Kind.Keyword)]
        : [named("relation", "case", "function"), builtinItems(), words(["sends", "runs"], Kind.Keyword)];
    }
    if (around.opens)
      return [named("relation"), words(isRapidnet(file.path) ? ["materialize"] : openers, Kind.Keyword)];
    const variables = words(
      around.words.filter((word) => /^[A-Z]/.test(word)),
      Kind.Variable,
    );
    if (isRapidnet(file.path)) return [named("relation"), variables, builtinItems()];
    const own = named("relation", "function", "predicate", "constant", "case", "type", "claim");
    return [own, variables, builtinItems(), words(scalarKinds, Kind.Class), words(inner, Kind.Keyword)];
  };
  const items = new Map<string, CompletionItem>();
  for (const item of groups().flat()) if (!items.has(item.label)) items.set(item.label, item);
  return [...items.values()];
}
