// Verdicts as the JUnit XML that CI servers read.
import { extname } from "node:path";
import { type Diagnostic, renderDiagnostic } from "../../../source/diagnostic.ts";
import { type ProgramVerdict, passes } from "./verdict.ts";

/** XML has no way to write most control characters, or half of a surrogate pair. */
function escaped(text: string): string {
  return text
    .replace(/[^\P{Cc}\n]|[\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

interface Case {
  readonly name: string;
  readonly seconds: number;
  readonly problem?: { readonly tag: "failure" | "error"; readonly type: string; readonly diagnostic: Diagnostic };
}

/** Jenkins takes what follows the last dot for the class, and the rest for its package. */
function className(file: string): string {
  return file.slice(0, file.length - extname(file).length).replaceAll(".", "_");
}

function testCase(file: string, { name, seconds, problem }: Case): string {
  const opening = `    <testcase classname="${escaped(className(file))}" name="${escaped(name)}" time="${seconds.toFixed(3)}"`;
  if (problem === undefined) return `${opening}/>`;
  const { tag, type, diagnostic } = problem;
  const body = `<${tag} type="${type}" message="${escaped(diagnostic.message)}">${escaped(renderDiagnostic(diagnostic))}</${tag}>`;
  return `${opening}>\n      ${body}\n    </testcase>`;
}

function testSuite(file: string, cases: readonly Case[]): string[] {
  const count = (tag: string): number => cases.filter(({ problem }) => problem?.tag === tag).length;
  const time = cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return [
    `  <testsuite name="${escaped(file)}" tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}" time="${time}">`,
    ...cases.map((each) => testCase(file, each)),
    "  </testsuite>",
  ];
}

function casesOfErrors(diagnostics: readonly Diagnostic[], tag: "failure" | "error"): Case[] {
  return diagnostics
    .filter(({ severity }) => severity === "error")
    .map((diagnostic) => ({
      name: diagnostic.message,
      seconds: 0,
      problem: { tag, type: diagnostic.code, diagnostic },
    }));
}

function report(suites: readonly string[]): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${['<testsuites name="vcgen">', ...suites, "</testsuites>"].join("\n")}\n`;
}

/** A suite for each program, and a test for each obligation. */
export function printJunit(verdicts: readonly ProgramVerdict[]): string {
  const suites = verdicts.flatMap(({ file, obligations, diagnostics }) => {
    const cases = obligations.map(({ name, seconds, status, diagnostic }): Case => {
      if (passes(status) || diagnostic === undefined) return { name, seconds };
      return { name, seconds, problem: { tag: "failure", type: status, diagnostic } };
    });
    return testSuite(file, [...cases, ...casesOfErrors(diagnostics, "failure")]);
  });
  return report(suites);
}

/** For a check that gave no verdicts. */
export function printJunitErrors(diagnostics: readonly Diagnostic[]): string {
  return report(testSuite("vcgen", casesOfErrors(diagnostics, "error")));
}
