// The least that an editor does, for the benchmarks of the language server.
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";
import { vcgen } from "../support.js";

export async function startServer() {
  const [node, ...args] = vcgen("lsp");
  const child = spawn(node, args, { stdio: ["pipe", "pipe", "inherit"] });
  const server = createProtocolConnection(child.stdout, child.stdin);
  let onMarks = () => {};
  server.onNotification("textDocument/publishDiagnostics", (marks) => onMarks(marks));
  server.onNotification("window/logMessage", ({ message }) => {
    console.error(`the server reports: ${message}`);
    process.exit(1);
  });
  server.listen();
  await server.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });

  /** Opens a file with no text. Its `edit` puts a new text there, and times the wait for marks that are `done`. */
  const open = (path) => {
    const uri = pathToFileURL(path).href;
    let version = 0;
    server.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "sandlog", version, text: "" },
    });
    const store = (text) => {
      writeFileSync(path, text);
      server.sendNotification("textDocument/didSave", { textDocument: { uri } });
    };
    const edit = (text, { save = false, done = () => true } = {}) =>
      new Promise((resolve) => {
        const [textDocument, start] = [{ uri, version: ++version }, performance.now()];
        onMarks = (marks) => {
          if (marks.uri === uri && marks.version === version && done(marks.diagnostics))
            resolve({ seconds: (performance.now() - start) / 1e3, marks: marks.diagnostics });
        };
        server.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
        if (save) store(text);
      });
    const ask = (method, more) => server.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...more });
    const close = () => server.sendNotification("textDocument/didClose", { textDocument: { uri } });
    return { edit, store, ask, close };
  };
  const stop = async () => {
    const exit = new Promise((resolve) => child.on("exit", resolve));
    await server.sendRequest("shutdown");
    server.sendNotification("exit");
    return exit;
  };
  return { pid: child.pid, open, stop };
}
