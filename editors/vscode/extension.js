// Starts `vcgen lsp` for SANDLog files.
const { existsSync } = require("node:fs");
const { join, resolve } = require("node:path");
const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

function server() {
  const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const installed = folders.map((folder) => join(folder, "node_modules/vcgen/dist/cli.js")).find(existsSync);
  const path = workspace.getConfiguration("vcgen").get("path") || installed || "vcgen";
  if (path.endsWith(".js")) return { command: "node", args: [resolve(folders[0] ?? "", path), "lsp"] };
  // On Windows, npm installs a command as a script that only a shell can run.
  return { command: path, args: ["lsp"], options: { shell: process.platform === "win32" && path === "vcgen" } };
}

let client;

exports.activate = async ({ subscriptions }) => {
  const start = () => {
    client = new LanguageClient("vcgen", server(), { documentSelector: [{ language: "sandlog" }] });
    return client.start().catch(() => {
      const advice = "Install it in this workspace or on the PATH, or set vcgen.path. Then reload the window.";
      void window.showErrorMessage(`vcgen could not be started. ${advice}`);
    });
  };
  if (workspace.isTrusted) await start();
  else subscriptions.push(workspace.onDidGrantWorkspaceTrust(start));
};

exports.deactivate = () => client?.stop();
