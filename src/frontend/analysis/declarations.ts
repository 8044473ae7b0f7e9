import type { Program, Relation } from "../../core/program.ts";
import { readsOf } from "../../core/rule.ts";
import { showType } from "../../core/type.ts";
import { claimName } from "./context.ts";

/** The program's declarations, written out, and an empty invariant for each relation that can have one. */
export function showDeclarations(program: Program): string {
  const relations = [...program.relations.values()];
  const names = columnNames(program);
  const derived = new Set(program.rules.filter(({ action }) => action === "insert").map(({ head }) => head.relation));
  const invariant = ({ name, kind }: Relation): string => {
    const taken = new Map<string, number>();
    const columns = names.get(name)?.map((column) => claimName(column, taken)) ?? [];
    const [node, time] = [claimName("I", taken), claimName("T", taken)];
    return `invariant ${name}(@${columns.join(", ")})@${kind === "message" ? `(${node}, ${time})` : time}: true.`;
  };
  return [
    program.abstractTypes.map((name) => `type ${name}.`),
    relations
      .filter(({ span }) => !program.imports.includes(span.file))
      .map((relation) => showRelation(relation, names.get(relation.name) ?? [])),
    relations.filter(({ name }) => derived.has(name)).map(invariant),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

/** Each relation's declaration, written out. */
export function relationDeclarations(program: Program): Map<string, string> {
  const names = columnNames(program);
  return new Map(
    [...program.relations].map(([name, relation]) => [name, showRelation(relation, names.get(name) ?? [])]),
  );
}

function showRelation(relation: Relation, names: readonly string[]): string {
  const { name, kind, columns, keys, storage, sender } = relation;
  const fields = columns.map(({ type }, index) => `${names[index]}: ${showType(type)}`);
  const words = [
    ...(storage.kind === "event" ? ["event"] : []),
    ...(relation.static ? ["static"] : []),
    kind,
    `${name}(@${fields.join(", ")})`,
    ...(keys?.length ? [`keys(${keys.map((key) => key + 1).join(", ")})`] : []),
    ...(storage.kind === "soft" ? [`lifetime ${storage.lifetimeMs}`] : []),
    ...(sender === undefined ? [] : [`from ${sender + 1}`]),
  ];
  return `${words.join(" ")}.`;
}

/** A column's declared name, or else that of the first variable in it; heads come first. */
function columnNames({ relations, rules }: Program): Map<string, string[]> {
  const found = new Map(
    [...relations.values()].map(({ name, columns }) => [name, columns.map((column) => column.name)]),
  );
  const tuples = [...rules.map(({ head }) => head), ...rules.flatMap(({ body }) => body.flatMap(readsOf))];
  for (const { relation, args } of tuples) {
    const names = found.get(relation) ?? [];
    for (const [index, arg] of args.entries()) {
      if (arg.kind === "variable" && /^[A-Za-z]\w*$/.test(arg.name) && !names.includes(arg.name))
        names[index] ??= arg.name;
    }
  }
  return new Map(
    [...found].map(([relation, names]) => {
      const taken = new Map(names.flatMap((name) => (name === undefined ? [] : [[name, 1] as const])));
      return [relation, names.map((name, index) => name ?? claimName(`X${index + 1}`, taken))];
    }),
  );
}
