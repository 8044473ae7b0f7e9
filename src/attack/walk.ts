import { type BodyElement, type Rule, relationOf } from "../core/program.ts";
import type { Term } from "../core/term.ts";
import { Draft } from "./draft.ts";
import { type Fact, hole, intTerm } from "./shapes.ts";
import type { Frame } from "./solver.ts";

type Read = Extract<BodyElement, { args: unknown }>;

/** How many rules a walk follows. */
export const longestWalk = 16;
const stepsPerRule = 60;
const stepsToComplete = 150;
/** How many rules deep a missing row is traced back to its causes. */
const deepestUnfolding = 3;
const rowsTried = 24;

/**
 * Finds a message that goes far. It starts as nothing but holes, and follows a random chain of the rules that would
 * handle it, from node to node. Each rule's patterns, tests and checks fill some holes, and its other tuples are
 * joined with the rows that the node really has. What comes out passes all of those rules.
 *
 * Started from an input in place of a message, the same walk makes up inputs that set the protocol going.
 */
export class Walk extends Draft {
  /** What the rules followed so far would derive. */
  private readonly derived: Fact[] = [];

  /** Whether it found anything. `messages` and `inputs` then have no holes left, once looked at through `whole`. */
  from(relation: string): boolean {
    const { program } = this.situation;
    const { columns, kind } = relationOf(program, relation);
    let fact: Fact = { relation, args: columns.map(({ type }) => hole(type)) };
    if (
      !this.attempt(() =>
        kind === "message" && this.situation.attacker ? this.forge(fact, () => true) : this.invent(fact, () => true),
      )
    )
      return false;

    const marks = [this.mark()];
    const length = this.dice.chance(0.75) ? longestWalk : this.dice.between(0, 4);
    while (marks.length <= length) {
      this.deadline = this.steps + stepsPerRule;
      if (!this.follow(fact)) break;
      fact = this.derived.at(-1) as Fact;
      if (this.dice.chance(this.situation.style.curiosity)) this.divert(fact);
      marks.push(this.mark());
    }
    // The later rules may ask for more than can be had: then what passes the earlier ones will do.
    return marks.reverse().some((mark, index) => {
      if (index > 3 && (index & (index - 1)) !== 0) return false;
      this.undoTo(mark);
      this.deadline = this.steps + stepsToComplete;
      return this.attempt(() => this.complete());
    });
  }

  /** A message whose receiver is still open may come to the attacker, who then has its seals for later moves. */
  private divert({ args: [receiver] }: Fact): void {
    const listener = this.dice.pick(this.situation.attackers);
    if (receiver && listener) this.attempt(() => this.unify(receiver, listener) && this.propagate());
  }

  private follow(fact: Fact): boolean {
    const readers = this.situation.program.rules.flatMap((rule) =>
      rule.body.flatMap((element) =>
        isRead(element) && element.relation === fact.relation ? [{ rule, element }] : [],
      ),
    );
    return this.first(this.dice.some(readers), ({ rule, element }) => {
      const frame: Frame = new Map();
      return (
        this.unifyAll(this.argsOf(element, frame), fact.args) &&
        this.fire(rule, frame, element, 0, () => this.justify(() => true))
      );
    });
  }

  private argsOf({ args }: { readonly args: readonly Term[] }, frame: Frame): Term[] {
    return args.map((arg) => this.instantiate(arg, frame));
  }

  /** Satisfies the body at an honest node, but for the element that is `given`, and notes the head as derived. */
  private fire(rule: Rule, frame: Frame, given: Read | undefined, depth: number, next: () => boolean): boolean {
    const location = this.instantiate(rule.location, frame);
    const reads = rule.body.filter((element) => element !== given).filter(isRead);
    const facts = reads.map((element) => ({ relation: element.relation, args: this.argsOf(element, frame) }));
    const joinFrom = (index: number): boolean => {
      const fact = facts[index];
      if (fact) return this.join(fact, depth, () => this.propagate() && joinFrom(index + 1));
      return this.push(this.derived, this.headOf(rule, frame)) && this.propagate() && next();
    };
    if (!rule.body.every((element) => this.constrain(element, frame)) || !this.propagate()) return false;
    return this.among(location, this.situation.honest, () => joinFrom(0));
  }

  private constrain(element: BodyElement, frame: Frame): boolean {
    if (element.kind === "compare") {
      return this.compare(
        element.operator,
        this.instantiate(element.left, frame),
        this.instantiate(element.right, frame),
      );
    }
    if (element.kind !== "lookup") return true;
    const args = [element.args[element.column] as Term, element.address];
    return this.unify(
      this.instantiate({ kind: "builtin", name: "f_contains", args, type: { kind: "int" } }, frame),
      intTerm(1),
    );
  }

  /** A walk takes its row for the winner of a `min` or `max`, and knows nothing of other aggregates. */
  private headOf({ head, action }: Rule, frame: Frame): Fact {
    const args = this.argsOf(head, frame);
    const { aggregate } = head;
    if (aggregate && aggregate.operator !== "min" && aggregate.operator !== "max") {
      const column = relationOf(this.situation.program, head.relation).columns[aggregate.column];
      if (column) args[aggregate.column] = hole(column.type);
    }
    return { relation: action === "insert" ? head.relation : "", args };
  }

  private among(node: Term, nodes: readonly Term[], next: () => boolean): boolean {
    const known = this.top(node);
    if (known.kind === "literal") return nodes.some((each) => this.equal(each, known)) && next();
    const { victim, focus } = this.situation.style;
    const favoured = this.dice.chance(focus) ? nodes.filter((each) => this.equal(each, victim)) : [];
    return this.first([...favoured, ...this.dice.some(nodes, rowsTried)], (each) => this.unify(node, each) && next());
  }

  /** A tuple is a row that is there, or one that can be brought about. */
  private join(fact: Fact, depth: number, next: () => boolean): boolean {
    const { program, attacker, inventable } = this.situation;
    const existing = (): boolean => {
      const location = this.top(fact.args[0] as Term);
      const stored = location.kind === "literal" ? this.situation.rows(fact.relation, location.value as string) : [];
      const planned = [...this.derived, ...this.inputs, ...this.messages].filter(
        ({ relation }) => relation === fact.relation,
      );
      const fitting = [...planned.map(({ args }) => args), ...stored].filter((row) => this.mayUnify(row, fact.args));
      return this.first(this.dice.some(fitting, rowsTried), (row) => this.unifyAll(row, fact.args) && next());
    };
    const others = [
      ...(inventable.has(fact.relation) ? [() => this.invent(fact, next)] : []),
      ...(attacker && relationOf(program, fact.relation).kind === "message" ? [() => this.forge(fact, next)] : []),
      ...(depth < deepestUnfolding ? [() => this.unfold(fact, depth + 1, next)] : []),
    ];
    return this.first(
      this.dice.chance(this.situation.style.thrift)
        ? [existing, ...this.dice.some(others)]
        : [...this.dice.some(others), existing],
      (way) => way(),
    );
  }

  private mayUnify(these: readonly Term[], those: readonly Term[]): boolean {
    const mark = this.mark();
    const fits = this.unifyAll(these, those);
    this.undoTo(mark);
    return fits;
  }

  private unfold(fact: Fact, depth: number, next: () => boolean): boolean {
    const makers = this.situation.program.rules.filter(
      ({ head, action }) => head.relation === fact.relation && action === "insert",
    );
    return this.first(this.dice.some(makers), (rule) => {
      const frame: Frame = new Map();
      return this.unifyAll(this.headOf(rule, frame).args, fact.args) && this.fire(rule, frame, undefined, depth, next);
    });
  }

  private forge(fact: Fact, next: () => boolean): boolean {
    return (
      this.push(this.messages, fact) && this.among(fact.args[0] as Term, this.situation.attacker?.reaches ?? [], next)
    );
  }

  private invent(fact: Fact, next: () => boolean): boolean {
    const [location, ...rest] = fact.args as [Term, ...Term[]];
    // A row that relates a node to itself is seldom what the protocol's author had in mind.
    if (this.dice.chance(rest.length === 1 ? 0.97 : 0.7)) {
      for (const other of rest) if (other.type.kind === "node") this.compare("!=", location, other);
    }
    return this.push(this.inputs, fact) && this.among(location, this.situation.honest, next);
  }
}

function isRead(element: BodyElement): element is Read {
  return "args" in element;
}
