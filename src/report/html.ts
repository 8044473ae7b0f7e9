import { createHash } from "node:crypto";
import template from "../../templates/report.html.hbs";
import type { PageData } from "./data.ts";
import base from "./page/base.css";
import drawings from "./page/drawings.css";
import script from "./page/main.ts?script";
import panels from "./page/panels.css";
import small from "./page/small.css";

/** One file that needs nothing else. Its policy lets only our own script run, and lets nothing be fetched. */
export function printReport(names: { readonly program: string; readonly trace: string }, data: PageData): string {
  return template({
    ...names,
    style: [base, panels, drawings, small].join("\n"),
    script,
    scriptHash: createHash("sha256").update(script).digest("base64"),
    // Without a `<`, no string can end the element that holds the data.
    data: JSON.stringify(data).replaceAll("<", "\\u003c"),
  });
}
