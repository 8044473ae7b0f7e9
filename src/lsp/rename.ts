// A rename is tried on copies first, and refused unless every program keeps its meaning.
import { basename, sep } from "node:path";
import type { Mention } from "../frontend/analysis/mentions.ts";
import { type Diagnostic, error, failure, type Result, resultOf } from "../source/diagnostic.ts";
import type { SourceFile, Span } from "../source/position.ts";
import type { Reader } from "../source/read.ts";
import { programPath } from "../source/shipped.ts";
import type { Analysis } from "./analysis.ts";
import { identityOf, usesOf } from "./names.ts";
import type { Workspace } from "./workspace.ts";

function refusal(message: string): Result<never> {
  return failure(error("bad-rename", message));
}

function firstError({ diagnostics }: Analysis): Diagnostic | undefined {
  return diagnostics.find(({ severity }) => severity === "error");
}

function renamed(file: SourceFile, spans: readonly Span[], name: string): SourceFile {
  const own = spans.filter((span) => span.file.path === file.path).sort((a, b) => b.start - a.start);
  return {
    ...file,
    text: own.reduce((text, { start, end }) => text.slice(0, start) + name + text.slice(end), file.text),
  };
}

/** A name that captures another makes two things one, and a use that was missed makes one thing two. */
function census({ mentions }: Analysis): string {
  return `${mentions().length} ${new Set(mentions().map(identityOf)).size}`;
}

/** Whether the program has this file from `import "vcgen/..."`, or from some other package. */
function isInstalled({ clauses }: Analysis, { path }: SourceFile): boolean {
  const shipped = clauses.flatMap((each) =>
    each.kind === "import" && each.path.text.startsWith("vcgen/") ? programPath(each.path.text, each.span) : [],
  );
  return shipped.includes(path) || path.split(sep).includes("node_modules");
}

/** The places to change. */
export function planRename(
  workspace: Workspace,
  analysis: Analysis,
  mention: Mention,
  name: string,
): Result<readonly Span[]> {
  if (mention.definition === undefined) return refusal(`'${mention.name}' is built in`);
  if (!/^[A-Za-z_]\w*$/.test(name)) return refusal("a name is made of letters, digits and _, and starts with no digit");
  const { spans, analyses } = usesOf(workspace, analysis, mention);
  const installed = spans.find(({ file }) => isInstalled(analysis, file));
  if (installed) return refusal(`'${mention.name}' belongs to the installed file ${installed.file.path}`);
  const read: Reader = (path) => {
    const file = workspace.read(path);
    return file?.ok ? resultOf(renamed(file.value, spans, name)) : file;
  };
  for (const before of analyses) {
    const where = basename(before.root.path);
    if (firstError(before)) return refusal(`${where} has errors, which may hide uses of '${mention.name}'`);
    const after = workspace.analyse(before.root.path, read) ?? before;
    const problem = firstError(after);
    if (problem) return refusal(`that would break ${where}: ${problem.message}`);
    if (census(after) !== census(before))
      return refusal(`that would change the meaning of ${where}; is '${name}' taken?`);
  }
  return resultOf(spans);
}
