import type { Program } from "../../../core/program.ts";
import type { Type } from "../../../core/type.ts";
import type { Scalar } from "../../../core/value.ts";

function positionIn<T>(items: T[], item: T, same: (other: T) => boolean = (other) => other === item): number {
  const at = items.findIndex(same);
  return at === -1 ? items.push(item) - 1 : at;
}

/**
 * Numbers what generated code refers to. The code is made of fixed text and these numbers alone, so no name or string
 * of a program can become part of it.
 */
export class Symbols {
  readonly program: Program;
  readonly constants: Scalar[] = [];
  readonly builtins: { readonly name: string; readonly types: readonly Type[] }[] = [];
  readonly hostFunctions: string[] = [];
  /** For each table. */
  readonly indexes: (readonly number[])[][];
  readonly prefixColumns: number[][];
  /** The defines that tests call. */
  readonly defines: string[] = [];
  private readonly tables: ReadonlyMap<string, number>;
  private readonly functions: readonly string[];
  private readonly constantPositions = new Map<Scalar, number>();

  constructor(program: Program) {
    const relations = [...program.relations.keys()];
    this.program = program;
    this.tables = new Map(relations.map((name, position) => [name, position]));
    this.functions = [...program.functions.keys()];
    this.indexes = relations.map(() => []);
    this.prefixColumns = relations.map(() => []);
  }

  table(relation: string): number {
    return this.tables.get(relation) as number;
  }

  constant(value: Scalar): number {
    const position = this.constantPositions.get(value) ?? this.constants.push(value) - 1;
    this.constantPositions.set(value, position);
    return position;
  }

  builtin(name: string, types: readonly Type[]): string {
    const spelling = JSON.stringify(types);
    return `builtin${positionIn(this.builtins, { name, types }, (other) => other.name === name && JSON.stringify(other.types) === spelling)}`;
  }

  function(name: string): string {
    if (this.program.functions.get(name)?.body !== undefined) return `function${this.functions.indexOf(name)}`;
    return `host${positionIn(this.hostFunctions, name)}`;
  }

  define(name: string): string {
    return `define${positionIn(this.defines, name)}`;
  }

  index(table: number, columns: readonly number[]): number {
    return positionIn(this.indexes[table] ?? [], columns, (other) => other.join() === columns.join());
  }

  prefixColumn(table: number, column: number): number {
    return positionIn(this.prefixColumns[table] ?? [], column);
  }

  /** Gives each table and index a constant in the generated code. */
  tableDeclarations(): string[] {
    return this.indexes.flatMap((indexes, table) => [
      `const table${table} = tables[${table}];`,
      ...indexes.map((_, at) => `const index${table}_${at} = table${table}.indexes[${at}];`),
    ]);
  }

  /** The same for the literals and the functions that the runtime supplies. */
  valueDeclarations(): string[] {
    return [
      ...this.constants.map((_, at) => `const value${at} = constants[${at}], id${at} = ids.of(value${at});`),
      ...this.builtins.map((_, at) => `const builtin${at} = builtins[${at}];`),
      ...this.hostFunctions.map((_, at) => `const host${at} = hostFunctions[${at}];`),
    ];
  }
}
