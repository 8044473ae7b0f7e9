// The rows of a run as Coq terms.
import { relationOf } from "../../../core/program.ts";
import type { Type } from "../../../core/type.ts";
import type { Row, Value } from "../../../core/value.ts";
import type { Names } from "../print/names.ts";
import type { Source } from "../print/signature.ts";
import { apply, type Phrase } from "../print/text.ts";
import { printValue } from "../print/values.ts";

export function printValues(names: Names, types: readonly Type[], values: readonly Value[]): Phrase[] {
  return types.map((type, index) => printValue(names, type, values[index] as Value));
}

export function printRow({ theory, names }: Source, relation: string, row: Row): Phrase {
  const types = relationOf(theory.program, relation).columns.map(({ type }) => type);
  return apply(names.of("tuple", relation), printValues(names, types, row));
}
