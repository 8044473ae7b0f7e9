#!/usr/bin/env node
// The command's entry. Writing a Coq file takes less time than loading and compiling the code that does it, so the
// build also makes one script of that code, and saves what V8 has compiled of it. All else goes to the usual modules.
import { createRequire } from "node:module";
import { version } from "../../package.json";
import { quickScript } from "./quick-script.ts";

/** The keys of the command table, between spaces. The build puts them here so that this file loads no other. */
declare const commandNames: string;

const args = process.argv.slice(2);
const [first = ""] = args;
const isQuick =
  !args.includes("--check") && first !== "help" && (first === "generate" || !commandNames.split(" ").includes(first));

if (first === "--version") console.log(version);
else if (isQuick) quickScript(createRequire(import.meta.url), import.meta.url).run();
else await import("./main.ts");
