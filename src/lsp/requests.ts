// Answers the editor's questions about a place in a file.
import {
  type Connection,
  type Location,
  LSPErrorCodes,
  type Position,
  ResponseError,
  type TextDocumentIdentifier,
  type TextEdit,
} from "vscode-languageserver";
import type { Mention } from "../frontend/analysis/mentions.ts";
import type { SourceFile, Span } from "../source/position.ts";
import type { Analysis } from "./analysis.ts";
import { completions } from "./completion.ts";
import { importAt, keyOfSpan, mentionAt, signatureOf, usesOf } from "./names.ts";
import { outline } from "./outline.ts";
import { offsetOf, pathOf, rangeOf, ranger } from "./ranges.ts";
import { planRename } from "./rename.ts";
import type { Workspace } from "./workspace.ts";

interface Question {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

interface Cursor {
  readonly file: SourceFile;
  readonly offset: number;
  readonly analysis: Analysis;
  readonly mention: Mention | undefined;
}

export function answerRequests(connection: Connection, workspace: Workspace): void {
  const atCursor =
    <Q extends Question, A>(answer: (cursor: Cursor, question: Q) => A | undefined) =>
    (question: Q): A | null => {
      const path = pathOf(question.textDocument.uri);
      const [file, analysis] = [workspace.read(path), workspace.analysis(path)];
      if (!file?.ok || analysis === undefined) return null;
      const offset = question.position ? offsetOf(file.value, question.position) : 0;
      return (
        answer({ file: file.value, offset, analysis, mention: mentionAt(analysis, path, offset) }, question) ?? null
      );
    };
  const locations = (spans: readonly Span[]): Location[] => {
    const range = ranger();
    return spans.map((span) => ({ uri: workspace.uriOf(span.file.path), range: range(span) }));
  };

  connection.onHover(
    atCursor(
      ({ mention }) =>
        mention && { contents: { language: "sandlog", value: signatureOf(mention) }, range: rangeOf(mention.span) },
    ),
  );
  connection.onDefinition(
    atCursor(({ file, offset, analysis, mention }) => {
      const path = importAt(analysis, file.path, offset);
      const imported = path === undefined ? undefined : workspace.read(path);
      if (imported?.ok) return locations([{ file: imported.value, start: 0, end: 0 }]);
      return mention?.definition && locations([mention.definition]);
    }),
  );
  connection.onReferences(
    atCursor(({ analysis, mention }, { context }) => {
      if (mention === undefined) return undefined;
      const left = context.includeDeclaration ? undefined : mention.definition && keyOfSpan(mention.definition);
      return locations(usesOf(workspace, analysis, mention).spans.filter((span) => keyOfSpan(span) !== left));
    }),
  );
  connection.onPrepareRename(atCursor(({ mention }) => mention?.definition && rangeOf(mention.span)));
  connection.onRenameRequest(
    atCursor(({ analysis, mention }, { newName }) => {
      if (mention === undefined) return undefined;
      const plan = planRename(workspace, analysis, mention, newName);
      if (!plan.ok) throw new ResponseError(LSPErrorCodes.RequestFailed, plan.diagnostics[0]?.message ?? "");
      const changes: Record<string, TextEdit[]> = {};
      for (const { uri, range } of locations(plan.value))
        changes[uri] = [...(changes[uri] ?? []), { range, newText: newName }];
      return { changes };
    }),
  );
  connection.onCompletion(atCursor(({ file, offset }) => completions(file, offset, workspace.lastMentions(file.path))));
  connection.onDocumentSymbol(atCursor(({ file, analysis }) => outline(analysis, file.path)));
}
