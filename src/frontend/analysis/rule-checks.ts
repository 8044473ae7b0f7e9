// What a typed rule must keep to: every variable has a value, and its triggers and its head fit their relations.
import type { BodyElement, Rule } from "../../core/program.ts";
import { bindings, variablesOfElement } from "../../core/rule.ts";
import type { Variable } from "../../core/term.ts";
import { note } from "../../source/diagnostic.ts";
import { suggestion } from "../../source/suggest.ts";
import type { HeadTuple } from "../syntax/tree.ts";
import type { Context, RelationEntry } from "./context.ts";
import type { Scope } from "./scope.ts";

export function reportUnbound(scope: Scope, { location, body }: Rule, variables: readonly Variable[]): void {
  reportUnboundIn(scope, [location], body, variables);
  for (const element of body) {
    if (element.kind === "absent") reportUnboundIn(scope, [location, ...variables], element.body, element.locals);
  }
}

function reportUnboundIn(
  scope: Scope,
  given: readonly Variable[],
  body: readonly BodyElement[],
  variables: readonly Variable[],
): void {
  const { context } = scope;
  const { bound, waiting } = bindings(given, body);
  const unbound = variables.filter(({ name }) => !bound.has(name));
  const causes = unbound.filter(({ name }) => !waiting.has(name));
  const denied = body.flatMap((element) => (element.kind === "absent" ? variablesOfElement(element) : []));
  // With `X := Y` and neither bound, each waits for the other; the later is likelier to be the slip.
  for (const variable of causes.length > 0 ? causes : unbound.slice(-1)) {
    const name = scope.isAnonymous(variable) ? "_" : variable.name;
    const others = [...given, ...variables].filter((other) => bound.has(other.name) && !scope.isAnonymous(other));
    const hint = denied.includes(variable)
      ? "`not` only tests, and binds nothing: give the variable its value in a tuple outside it"
      : (suggestion(name, [
          ...others.map((other) => other.name),
          ...context.constants.keys(),
          ...context.cases.keys(),
        ]) ?? "a variable gets its value from a tuple of the body, or from an equation whose other side has one");
    context.reporter.error("unbound-variable", `nothing gives '${name}' a value`, scope.typingOf(variable).span, {
      hint,
    });
  }
}

export function isEvent(context: Context, relation: string): boolean {
  return context.relations.get(relation)?.declaration?.storage.kind === "event";
}

export function checkTriggers(context: Context, { body, head, location, action }: Rule, written: HeadTuple): void {
  const { reporter } = context;
  const [trigger, second] = body.filter((element) =>
    element.kind === "tuple"
      ? isEvent(context, element.relation)
      : element.kind === "timer" || element.kind === "removed",
  );
  if (trigger && second) {
    const hint = "two never happen at one moment: keep one of them in a table, with a rule of its own";
    const notes = [note("the first is here", trigger.span)];
    reporter.error("two-triggers", "a body has at most one event, timer or removed tuple", second.span, {
      notes,
      hint,
    });
  }
  if (action === "delete" && isEvent(context, head.relation)) {
    reporter.error("not-a-table", `'${head.relation}' is an event, and is not kept`, head.span, {
      hint: "delete needs a table",
    });
  }
  const span = written.aggregate?.span;
  if (span && action === "delete")
    reporter.error("bad-aggregate", "a rule that deletes cannot have an aggregate", span);
  else if (span && !trigger && head.args[0] !== location) {
    const hint = `aggregate at '${location.name}', and send the result with another rule`;
    reporter.error("bad-aggregate", "an aggregate's head is at its body's location", head.span, { hint });
  }
}

export function settleKind({ relations, reporter }: Context, { head, location, action }: Rule): void {
  const entry = relations.get(head.relation) as RelationEntry;
  const role = entry.declaration?.role;
  const remote = head.args[0] !== location;
  entry.derived ||= action === "insert";
  const wrong = (message: string, hint: string): void =>
    reporter.error("wrong-kind", message, head.span, { hint, notes: [note("it is declared here", entry.span)] });
  const column = entry.declaration?.sender?.column ?? 0;
  const sender = column > 1 ? head.args[column - 1] : undefined;
  const isNamed = sender === location && head.aggregate?.column !== column - 1;
  if (sender !== undefined && !isNamed && (action === "insert" || remote)) {
    wrong(
      `column ${column} of '${entry.name}' is its true sender, so a node can put only itself there`,
      `write ${location.name} in that column`,
    );
  }
  if (entry.declaration?.static && action === "delete") {
    wrong(`'${entry.name}' is static, so no rule can delete its rows`, "declare it as a plain input");
  }
  if (role === undefined) {
    if (remote) entry.kind = "message";
    else if (action === "insert" && entry.kind === "input") entry.kind = "derived";
    return;
  }
  if (role === "input" && action === "insert") {
    wrong(`'${entry.name}' is an input, so no rule can derive it`, `declare it as ${remote ? "a message" : "derived"}`);
  } else if (role !== "message" && remote) {
    wrong(
      `'${entry.name}' is not a message, but this head is at another node`,
      "a node takes only messages from the network: declare it as one",
    );
  }
}
