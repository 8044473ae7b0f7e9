import { expect, test } from "vitest";
import { placeOf } from "../../src/source/position.ts";

const insertions = [
  { at: 4, text: "first\nsecond\n\n" },
  { at: 7, text: "\nthird" },
];
const file = {
  path: "p.sl",
  text: "one\nfirst\nsecond\n\ntwo\nthird end\n",
  original: { text: "one\ntwo end\n", insertions },
};

test.each([
  ["one", "p.sl", 1, 1, "one"],
  ["two", "p.sl", 2, 1, "two end"],
  ["end", "p.sl", 2, 5, "two end"],
  ["first", "p.sl (inferred)", 1, 1, "first"],
  ["cond", "p.sl (inferred)", 2, 3, "second"],
  ["third", "p.sl (inferred)", 3, 1, "third"],
])("in a text with inferred lines, `%s` is in %s at %i:%i", (word, path, line, column, lineText) => {
  const start = file.text.indexOf(word);
  expect(placeOf({ file, start, end: start + word.length })).toEqual({
    path,
    line,
    column,
    lineText,
    length: word.length,
  });
});
