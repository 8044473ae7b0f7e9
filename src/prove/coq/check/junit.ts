import { type Diagnostic, renderDiagnostic } from "../../../source/diagnostic.ts";
import type { ProgramVerdict } from "./verdict.ts";

/** XML has no way to write most control characters, or half of a surrogate pair. */
function escaped(text: string): string {
  return text
    .replace(/[^\P{Cc}\n]|[\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function testCase(file: string, name: string, type: string, problem: Diagnostic | undefined): string {
  const opening = `    <testcase classname="${escaped(file)}" name="${escaped(name)}"`;
  if (problem === undefined) return `${opening}/>`;
  const failure = `<failure type="${type}" message="${escaped(problem.message)}">${escaped(renderDiagnostic(problem))}</failure>`;
  return `${opening}>\n      ${failure}\n    </testcase>`;
}

function testSuite({ file, obligations, diagnostics }: ProgramVerdict): string[] {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const failures = errors.length + obligations.filter(({ status }) => status !== "proved").length;
  return [
    `  <testsuite name="${escaped(file)}" tests="${obligations.length + errors.length}" failures="${failures}">`,
    ...obligations.map(({ name, status, diagnostic }) => testCase(file, name, status, diagnostic)),
    ...errors.map((each) => testCase(file, each.message, each.code, each)),
    "  </testsuite>",
  ];
}

/** A suite for each program, and a test for each obligation. Whatever is not proved is a failure. */
export function printJunit(verdicts: readonly ProgramVerdict[]): string {
  const lines = ['<testsuites name="vcgen">', ...verdicts.flatMap(testSuite), "</testsuites>"];
  return `<?xml version="1.0" encoding="UTF-8"?>\n${lines.join("\n")}\n`;
}
