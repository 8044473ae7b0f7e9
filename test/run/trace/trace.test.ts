import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { ValuePool } from "../../../src/core/value.ts";
import { readTrace } from "../../../src/run/trace/read.ts";
import { traceFileWriter, traceKind } from "../../../src/run/trace/write.ts";
import { prepareOutput } from "../../../src/source/write.ts";
import { scratch } from "../../support/cli.ts";
import { programOf } from "../../support/program.ts";

const program = programOf("type region. input link(@node, node, int). message note(@node, list(string), region).");
const pool = new ValuePool();

const lines = [
  '{"format":"vcgen-trace","version":1,"nodes":["a","b"],"attackers":["b"],"links":[["a","b"]],"shared":[{"relation":"link","rows":[["a",0]]}]}',
  '{"time":1,"clock":0,"node":"a","kind":"input","relation":"link","row":["a","b","9007199254740993"]}',
  '{"time":2,"clock":0,"node":"a","kind":"derive","relation":"note","row":["b",["café\\n"],7],"rule":"r","premises":[1]}',
  '{"time":3,"clock":12,"node":"b","kind":"receive","relation":"note","row":["b",["café\\n"],7],"from":"a","sent":2}',
  '{"time":4,"clock":12,"node":"b","kind":"verify","type":"(region, list(int))","message":["7",[1]],"seal":"s","key":"k"}',
  '{"time":9,"clock":20,"node":"b","kind":"delete","relation":"note","row":["b",[],"north"]}',
  '{"kind":"end","events":5}',
];
const text = `${lines.join("\n")}\n`;

async function readPath(path) {
  const trace = { events: [] };
  await readTrace(path, program, pool, (header) => {
    trace.header = header;
    return { record: (event) => trace.events.push(event) };
  });
  return trace;
}

const read = (content) => readPath(join(scratch({ "t.jsonl": content }), "t.jsonl"));

function write(name, { header, events }) {
  const path = join(scratch(), name);
  const writer = traceFileWriter(prepareOutput(path, traceKind, []), program, header);
  events.forEach(writer.record);
  writer.close();
  return path;
}

test("what is read is written again byte for byte", async () => {
  expect(readFileSync(write("t.jsonl", await read(text)), "utf8")).toBe(text);
});

test("a trace of many pieces comes back whole, gzipped or with CRLF", async () => {
  const { header, events } = await read(text);
  const many = Array.from({ length: 15_000 }, (_, at) => ({ ...events[1], time: at + 2 }));
  expect((await readPath(write("t.jsonl.gz", { header, events: many }))).events.at(-1)).toEqual(many.at(-1));
  const windows = readFileSync(write("t.jsonl", { header, events: many }), "utf8").replaceAll("\n", "\r\n");
  await expect(read(`${windows}x`)).rejects.toThrow(":15003:1: error: the trace goes on after its end line");
});

test.each([
  ["a byte-order mark", `\uFEFF${text}`],
  ["CRLF", text.replaceAll("\n", "\r\n")],
  ["CR", text.replaceAll("\n", "\r")],
  ["blank lines and no last newline", lines.join("\n \n")],
  ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(text, "utf16le").swap16()],
  ["gzip", gzipSync(text)],
  ["fields of another implementation", text.replaceAll('"clock"', '"thread":3,"clock"')],
])("a trace with %s reads as a clean one", async (_, content) => {
  expect(await read(content)).toEqual(await read(text));
});

test("a trace that is cut off anywhere is refused", async () => {
  for (let length = 0; length < text.length - 1; length += 17) {
    await expect(read(text.slice(0, length)), `at ${length}`).rejects.toThrow(/:\d+:\d+: error: .*(cut off|empty)/);
  }
  for (let count = 1; count < lines.length; count++) {
    await expect(read(lines.slice(0, count).join("\n"))).rejects.toThrow("the trace is cut off after this line");
  }
  await expect(read(gzipSync(text).subarray(0, -4))).rejects.toThrow("the gzip data is cut off");
});

describe("a faulty trace is refused, with the place and the cause", () => {
  test.each([
    [`${lines[0]}\n`, "", ":1:1: error: this is not the header of a trace"],
    ['"version":1', '"version":2', ":1:25: error: this trace has version 2"],
    ['"attackers":["b"],', "", ':1:1: error: "attackers" is missing'],
    ['[["a",0]]', '[["a","b",0]]', "an array of 2 columns"],
    [`${lines[1]}\n`, "", ":6:15: error: the trace should have 5 events, but has 4"],
    ['"9007199254740993"', "9007199254740993", ":2:65: error: column 3 of link: expected a string for an integer"],
    ['"link","row":', '"lnik","row":', "did you mean 'link'?"],
    ['"link","row":', '"__proto__","row":', 'no relation "__proto__"'],
    ['"kind":"input"', '"kind":"insert"', ':2:32: error: "kind" must be one of'],
    ['"time":3', '"time":2', ":4:2: error: time 2 does not come after time 2"],
    ['"premises":[1]', '"premises":[2]', "a premise must come before what it derives"],
    ['"node":"b","kind":"receive"', '"node":"a","kind":"receive"', "this row is located at b, but the event is at a"],
    ['"kind":"input"', '"kind":"receive","from":"b"', "a is honest, and so receives only messages; link is not one"],
    [',"from":"a"', "", ':4:1: error: "from" is missing'],
    ["(region, list(int))", "(regoin, list(int))", ':5:49: error: "(regoin, list(int))" is not a type of this program'],
    ['["7",[1]]', '["7",["x"]]', 'expected an integer, but found "x"'],
    ['"rule":"r",', '"rule":r,', ":3:1: error: this line is not JSON"],
    [lines[2], "[]", ":3:1: error: each line of a trace must be a JSON object"],
    ['["7",[1]]', `${"[".repeat(1e5)}${"]".repeat(1e5)}`, "nested too deeply"],
  ])("%#", async (from, to, message) => {
    await expect(read(text.replace(from, to))).rejects.toThrow(message);
  });

  test("a legacy code page", async () => {
    await expect(read(Buffer.from(text, "latin1"))).rejects.toThrow(":3:1: error: this is not UTF-8");
  });

  test("a missing file, and a folder that cannot be written to", async () => {
    await expect(readPath("/no/such/trace")).rejects.toThrow("cannot read /no/such/trace: there is no such file");
    expect(() => write("no/t.jsonl", { header: {}, events: [] })).toThrow("cannot write");
  });
});
