import { compareValues, type Row, type Value } from "../../core/value.ts";

/** Column by column. */
export function compareRows(a: Row, b: Row): number {
  for (let column = 0; column < a.length; column++) {
    if (a[column] !== b[column]) return compareValues(a[column] as Value, b[column] as Value);
  }
  return 0;
}
