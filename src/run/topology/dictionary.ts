// The attributes that NetworkX writes after a link, as a Python dictionary.
import { refuse } from "../../source/diagnostic.ts";
import type { Line } from "./lines.ts";

export interface Entry extends Line {
  readonly dictionary?: ReadonlyMap<string, string>;
}

/** Takes the dictionary off a line that has one. */
export function entryOf(line: Line): Entry {
  const start = line.text.search(/[\s,;|]\{(?:['"}]|\d+:)/);
  if (start === -1) return line;
  const dictionary = new Map<string, string>();
  let depth = 0;
  let parts = [""];
  for (const [token] of line.text.slice(start + 1).matchAll(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|./g)) {
    if (depth === 0 && dictionary.size > 0) refuse("bad-topology", "this line goes on after its attributes", line.span);
    if ("}])".includes(token)) depth--;
    if (depth === 0 || (depth === 1 && token === ",")) {
      const [key = "", value] = parts.map(plain);
      if (value !== undefined && value !== "None") dictionary.set(key, value);
      parts = [""];
    } else if (depth === 1 && token === ":") parts.push("");
    else parts[parts.length - 1] += token;
    if ("{[(".includes(token)) depth++;
  }
  if (depth !== 0) refuse("bad-topology", "the attributes of this link have no closing `}`", line.span);
  return { text: line.text.slice(0, start), span: line.span, dictionary };
}

/** Without its quotes, or the type that NumPy writes round a number. */
function plain(text: string): string {
  return text
    .trim()
    .replace(/^np\.\w+\((.*)\)$/, "$1")
    .replace(/^(['"])(.*)\1$/, "$2");
}
