// The language server: it follows the editor's buffers and the disk, and keeps the editor's marks up to date.
import {
  type ClientCapabilities,
  type CodeAction,
  CodeActionKind,
  CodeLensRefreshRequest,
  type Connection,
  LogMessageNotification,
  MessageType,
  type ServerCapabilities,
  type Diagnostic as Shown,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { LiveChecker, Step } from "../live/checker.ts";
import { FileWatcher } from "../source/watch.ts";
import { declarationsToInsert, type Insertion, invariantsToInsert } from "./actions.ts";
import { isScenario } from "./analysis.ts";
import { showIn } from "./diagnostics.ts";
import { type Progress, Proofs } from "./proofs.ts";
import { pathOf, rangeOf } from "./ranges.ts";
import { answerRequests } from "./requests.ts";
import { showVerdicts, verdictLenses } from "./verdicts.ts";
import { type OpenFile, Workspace } from "./workspace.ts";

const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  completionProvider: {},
  documentSymbolProvider: true,
  codeActionProvider: true,
  codeLensProvider: {},
};

export function serve(connection: Connection, checker: LiveChecker, version: string): void {
  const workspace = new Workspace();
  const documents = new TextDocuments(TextDocument);
  const proofs = new Proofs(workspace, checker, refreshSoon);
  const watcher = new FileWatcher(refreshSoon);
  const published = new Map<string, string>();
  let client: ClientCapabilities = {};
  let timer: NodeJS.Timeout | undefined;
  let lenses = "[]";

  const rootOf = (path: string): string => workspace.analysis(path)?.root.path ?? path;
  const openRoots = (): Set<string> => new Set([...workspace.buffers.keys()].map(rootOf));
  const currentProgress = (path: string): Progress | undefined => {
    proofs.reconcile(openRoots());
    return proofs.progressOf(rootOf(path));
  };

  function marksOf(path: string): Shown[] {
    const analysis = workspace.analysis(path);
    if (analysis === undefined) return [];
    const page = { path, analysis, uriOf: (each: string) => workspace.uriOf(each) };
    const progress = proofs.progressOf(analysis.root.path);
    return [
      ...analysis.diagnostics.flatMap((each) => showIn(page, each)),
      ...(progress ? showVerdicts(page, progress) : []),
    ];
  }

  function publish(path: string, { uri, version }: OpenFile): void {
    const message = { uri, version, diagnostics: marksOf(path) };
    if (published.get(path) === JSON.stringify(message)) return;
    published.set(path, JSON.stringify(message));
    void connection.sendDiagnostics(message);
  }

  function refresh(): void {
    const roots = openRoots();
    proofs.reconcile(roots);
    for (const [path, file] of workspace.buffers) publish(path, file);
    const inputs = [...workspace.buffers.keys()].flatMap((path) => workspace.inputsOf(path));
    watcher.follow([...inputs, ...proofs.inputs()]);
    const now = JSON.stringify(
      [...roots].flatMap((root) =>
        [...(proofs.progressOf(root)?.steps.values() ?? [])].map(({ name, status }) => [name, status]),
      ),
    );
    if (now !== lenses && client.workspace?.codeLens?.refreshSupport)
      connection.sendRequest(CodeLensRefreshRequest.type).catch(report);
    lenses = now;
  }

  function report(thrown: unknown): void {
    const message = thrown instanceof Error ? (thrown.stack ?? thrown.message) : String(thrown);
    void connection.sendNotification(LogMessageNotification.type, { type: MessageType.Error, message });
  }

  /** Changes that arrive together are analysed once. */
  function refreshSoon(): void {
    timer ??= setTimeout(() => {
      timer = undefined;
      try {
        refresh();
      } catch (thrown) {
        report(thrown);
      }
    }, 1);
  }

  connection.onInitialize(({ capabilities: offered, workspaceFolders, rootUri }) => {
    client = offered;
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.folders = uris.map(pathOf);
    return { capabilities, serverInfo: { name: "vcgen", version } };
  });
  documents.onDidChangeContent(({ document }) => {
    const { uri, version } = document;
    workspace.buffers.set(pathOf(uri), { uri, version, text: document.getText() });
    refreshSoon();
  });
  documents.onDidSave(({ document: { uri } }) => {
    if (!isScenario(pathOf(uri))) proofs.saved(rootOf(pathOf(uri)));
    refreshSoon();
  });
  documents.onDidClose(({ document: { uri } }) => {
    workspace.close(pathOf(uri));
    published.delete(pathOf(uri));
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    refreshSoon();
  });
  connection.onCodeLens(({ textDocument: { uri } }) => {
    const progress = currentProgress(pathOf(uri));
    return progress ? verdictLenses(pathOf(uri), progress) : [];
  });
  connection.onCodeAction(({ textDocument: { uri }, range }): CodeAction[] => {
    const path = pathOf(uri);
    const analysis = workspace.analysis(path);
    if (analysis === undefined) return [];
    const isChosen = ({ span }: Step): boolean => {
      const { start, end } = rangeOf(span);
      // What fails in an imported file is marked at the import, so it is offered anywhere.
      return span.file.path !== path || (start.line <= range.end.line && range.start.line <= end.line);
    };
    const steps = [...(currentProgress(path)?.steps.values() ?? [])].filter(isChosen);
    const offer =
      (kind: CodeActionKind) =>
      ({ title, at, text }: Insertion): CodeAction => ({
        title,
        kind,
        edit: { changes: { [workspace.uriOf(at.file.path)]: [{ range: rangeOf(at), newText: text }] } },
      });
    return [
      ...invariantsToInsert(analysis, steps).map(offer(CodeActionKind.QuickFix)),
      ...declarationsToInsert(analysis).map(offer(CodeActionKind.RefactorRewrite)),
    ];
  });
  connection.onShutdown(() => {
    clearTimeout(timer);
    workspace.buffers.clear();
    watcher.close();
    return proofs.close();
  });
  answerRequests(connection, workspace);
  documents.listen(connection);
  connection.listen();
}
