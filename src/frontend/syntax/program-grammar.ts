import { refuse } from "../../source/diagnostic.ts";
import { asExpression, asHead, asPremises, asProposition, asStampedTuple, asTuple } from "./from-phrase.ts";
import { literalOf } from "./literal.ts";
import { PhraseGrammar } from "./phrase-grammar.ts";
import * as token from "./tokens.ts";
import type * as tree from "./tree.ts";

type Field = { name?: tree.Name; type?: tree.TypeExpression };

const timerOptions = ["at", "after", "jitter", "times", "as"];

/** A rule for each kind of clause, without its full stop. The caller picks the rule by the first words. */
export class ProgramGrammar extends PhraseGrammar {
  constructor(validate: boolean = false) {
    super(validate);
    this.performSelfAnalysis();
  }

  private readonly term = this.RULE("term", (): tree.Expression => {
    const phrase = this.SUBRULE(this.phrase);
    return this.ACTION(() => asExpression(phrase));
  });

  private readonly formula = this.RULE("formula", (): tree.Proposition => {
    const phrase = this.SUBRULE(this.phrase);
    return this.ACTION(() => asProposition(phrase));
  });

  private readonly tuple = this.RULE("tuple", (): tree.Tuple => {
    const phrase = this.SUBRULE(this.application);
    return this.ACTION(() => asTuple(phrase));
  });

  /** The keyword and the name that open a clause. */
  private readonly heading = this.RULE("heading", (): tree.Name => {
    this.CONSUME(token.Word);
    return this.nameOf(this.CONSUME1(token.Word));
  });

  readonly importClause = this.RULE("importClause", (): tree.Clause => {
    const first = this.CONSUME(token.Word);
    const path = this.CONSUME(token.Text);
    const { span } = this.nameOf(path);
    const text = this.ACTION(() => String(literalOf(path, span).value));
    return { kind: "import", path: { text, span }, span: this.since(first) };
  });

  readonly typeClause = this.RULE("typeClause", (): tree.Clause => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.heading);
    const definition = this.OPTION(() => {
      this.CONSUME(token.Equals);
      return this.SUBRULE(this.type);
    });
    return { kind: "type", name, definition, span: this.since(first) };
  });

  readonly variantClause = this.RULE("variantClause", (): tree.Clause => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.heading);
    const cases: { name: tree.Name; fields: tree.TypeExpression[] }[] = [];
    this.CONSUME(token.Equals);
    this.OPTION(() => this.CONSUME(token.Bar));
    this.AT_LEAST_ONE_SEP({
      SEP: token.Bar,
      ERR_MSG: "the name of a case",
      DEF: () => {
        const fields: tree.TypeExpression[] = [];
        cases.push({ name: this.nameOf(this.CONSUME(token.Word)), fields });
        this.OPTION1(() => {
          this.CONSUME(token.Open);
          this.AT_LEAST_ONE_SEP1({
            SEP: token.Comma,
            ERR_MSG: "a type",
            DEF: () => fields.push(this.SUBRULE(this.type)),
          });
          this.CONSUME(token.Close);
        });
      },
    });
    return { kind: "type", name, cases, span: this.since(first) };
  });

  readonly pkiClause = this.RULE("pkiClause", (): tree.Clause => {
    const first = this.LA(1);
    const publicKeys = this.SUBRULE(this.heading);
    this.CONSUME(token.Comma);
    return { kind: "pki", publicKeys, privateKeys: this.nameOf(this.CONSUME(token.Word)), span: this.since(first) };
  });

  readonly constClause = this.RULE("constClause", (): tree.Clause => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.heading);
    this.CONSUME(token.Equals);
    return { kind: "const", name, value: this.SUBRULE(this.term), span: this.since(first) };
  });

  /** `Name: type`, or `type`. */
  private readonly field = this.RULE("field", (): Field => {
    const name = this.OPTION({
      GATE: () => this.sees(token.Colon, 2),
      DEF: () => {
        const word = this.CONSUME(token.Word);
        this.CONSUME(token.Colon);
        return this.nameOf(word);
      },
    });
    return { name, type: this.SUBRULE(this.type) };
  });

  readonly relationClause = this.RULE("relationClause", (): tree.Clause => {
    const first = this.CONSUME(token.Word);
    const second = this.OPTION({
      GATE: () => (first.image === "event" || first.image === "static") && this.sees(token.Word, 2),
      DEF: () => this.CONSUME1(token.Word),
    });
    const name = this.nameOf(this.CONSUME2(token.Word));
    this.CONSUME(token.Open);
    this.CONSUME(token.At);
    const columns: Field[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: token.Comma, ERR_MSG: "a type", DEF: () => columns.push(this.SUBRULE(this.field)) });
    this.CONSUME(token.Close);
    let keys: tree.RelationClause["keys"];
    let lifetime: tree.Expression | undefined;
    let sender: tree.ColumnNumber | undefined;
    const seesOption = (): boolean =>
      (this.seesWord("keys") && !keys) ||
      (this.seesWord("lifetime") && !lifetime) ||
      (this.seesWord("from") && !sender);
    this.MANY({
      GATE: seesOption,
      DEF: () => {
        const { image } = this.CONSUME3(token.Word);
        this.OR({
          ERR_MSG: image === "keys" ? "'('" : image === "from" ? "a column's number" : "a duration",
          IGNORE_AMBIGUITIES: true,
          DEF: [
            { GATE: () => image === "keys", ALT: () => (keys = this.SUBRULE(this.keys)) },
            { GATE: () => image === "from", ALT: () => (sender = this.SUBRULE(this.columnNumber)) },
            { GATE: () => image === "lifetime", ALT: () => (lifetime = this.SUBRULE(this.term)) },
          ],
        });
      },
    });
    return this.ACTION(() => {
      if (first.image === "static" && (second?.image !== "input" || lifetime)) {
        const hint = `write static input ${name.text}(...), with no lifetime`;
        refuse("syntax", "only an input that lasts can be static", this.nameOf(first).span, hint);
      }
      const event = first.image === "event";
      if (event && lifetime) refuse("syntax", "an event is not kept, so it has no lifetime", lifetime.span);
      const role = (["input", "derived", "message"] as const).find((word) => word === (second ?? first).image);
      if (second && !role) refuse("syntax", "input, derived or message is expected here", this.nameOf(second).span);
      const storage = lifetime ? ({ kind: "soft", lifetime } as const) : ({ kind: event ? "event" : "hard" } as const);
      const fixed = first.image === "static" && { static: true as const };
      return { kind: "relation", name, role, columns, keys, sender, ...fixed, storage, span: this.since(first) };
    });
  });

  private readonly columnNumber = this.RULE("columnNumber", (): tree.ColumnNumber => {
    const { text, span } = this.nameOf(this.CONSUME(token.Whole));
    return { column: Number(text), span };
  });

  private readonly keys = this.RULE("keys", (): tree.RelationClause["keys"] => {
    const keys: tree.ColumnNumber[] = [];
    this.CONSUME(token.Open);
    const ERR_MSG = "a column's number";
    this.AT_LEAST_ONE_SEP({ SEP: token.Comma, ERR_MSG, DEF: () => keys.push(this.SUBRULE(this.columnNumber)) });
    this.CONSUME(token.Close);
    return keys;
  });

  readonly functionClause = this.RULE("functionClause", (): tree.Clause => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.heading);
    const fields: Field[] = [];
    this.CONSUME(token.Open);
    this.MANY_SEP({ SEP: token.Comma, DEF: () => fields.push(this.SUBRULE(this.field)) });
    this.CONSUME(token.Close);
    const result = this.OPTION(() => this.SUBRULE(this.annotation));
    const body = this.OPTION1(() => {
      this.OR([{ ALT: () => this.CONSUME(token.Equals) }, { ALT: () => this.CONSUME(token.Assign) }]);
      return this.SUBRULE(this.term);
    });
    // A body needs names, so there a lone word is one.
    const parameters = fields.map(({ name, type }) =>
      body && !name && type?.kind === "named" ? { name: { text: type.name, span: type.span } } : { name, type },
    );
    return { kind: "function", name, parameters, result, body, span: this.since(first) };
  });

  private readonly parameters = this.RULE("parameters", (): tree.Binder[] => {
    const parameters: tree.Binder[] = [];
    this.OPTION(() => {
      this.CONSUME(token.Open);
      this.MANY_SEP({
        SEP: token.Comma,
        DEF: () => {
          const name = this.nameOf(this.CONSUME(token.Word));
          parameters.push({ name, type: this.OPTION1(() => this.SUBRULE(this.annotation)) });
        },
      });
      this.CONSUME(token.Close);
    });
    this.CONSUME(token.Assign);
    return parameters;
  });

  readonly defineClause = this.RULE("defineClause", (): tree.Clause => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.heading);
    const parameters = this.SUBRULE(this.parameters);
    return { kind: "define", name, parameters, body: this.SUBRULE(this.formula), span: this.since(first) };
  });

  readonly inductiveClause = this.RULE("inductiveClause", (): tree.Clause => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.heading);
    const parameters = this.SUBRULE(this.parameters);
    const cases: tree.InductiveClause["cases"][number][] = [];
    this.OPTION(() => this.CONSUME(token.Bar));
    this.AT_LEAST_ONE_SEP({
      SEP: token.Bar,
      ERR_MSG: "a case, as in `| name: formula`",
      DEF: () => {
        const word = this.CONSUME(token.Word);
        this.CONSUME(token.Colon);
        cases.push({ name: this.nameOf(word), formula: this.SUBRULE(this.formula), span: this.since(word) });
      },
    });
    return { kind: "inductive", name, parameters, cases, span: this.since(first) };
  });

  readonly stageClause = this.RULE("stageClause", (): tree.Clause => {
    const first = this.LA(1);
    return { kind: "stage", name: this.SUBRULE(this.heading), span: this.since(first) };
  });

  private readonly atRest = this.RULE("atRest", (): { atRest?: true } => {
    const rest = this.OPTION({
      GATE: () => this.seesWord("at"),
      DEF: () => {
        this.CONSUME(token.Word);
        return this.keyword(1, "rest");
      },
    });
    return rest ? { atRest: true } : {};
  });

  readonly invariantClause = this.RULE("invariantClause", (): tree.Clause => {
    const first = this.CONSUME(token.Word);
    const subject = this.SUBRULE(this.application);
    const when = this.SUBRULE(this.atRest);
    this.CONSUME(token.Colon);
    const body = this.SUBRULE(this.formula);
    return this.ACTION(() => ({
      kind: "invariant",
      ...asStampedTuple(subject),
      ...when,
      body,
      span: this.since(first),
    }));
  });

  readonly statementClause = this.RULE("statementClause", (): tree.Clause => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.heading);
    const early = this.SUBRULE(this.atRest);
    const induction = this.OPTION({
      GATE: () => this.seesWord("by"),
      DEF: () => {
        this.CONSUME(token.Word);
        this.keyword(1, "induction");
        this.keyword(2, "on");
        return this.nameOf(this.CONSUME3(token.Word));
      },
    });
    const using = this.OPTION1({
      GATE: () => this.seesWord("using"),
      DEF: () => {
        const names: tree.Name[] = [];
        this.CONSUME4(token.Word);
        this.MANY_SEP({ SEP: token.Comma, DEF: () => names.push(this.nameOf(this.CONSUME5(token.Word))) });
        return names;
      },
    });
    const late = this.SUBRULE1(this.atRest);
    this.CONSUME(token.Colon);
    const kind = first.image as tree.StatementClause["kind"];
    const formula = this.SUBRULE(this.formula);
    return { kind, name, ...early, ...late, induction, using, formula, span: this.since(first) };
  });

  readonly ruleClause = this.RULE("ruleClause", (): tree.Clause => {
    const first = this.LA(1);
    const seesDelete = (): boolean => this.seesWord("delete") && this.sees(token.Word, 2) && this.sees(token.Open, 3);
    const label = this.OPTION({
      GATE: () => this.sees(token.Word, 2) && !seesDelete(),
      DEF: () => this.nameOf(this.CONSUME(token.Word)),
    });
    const action = this.OPTION1({ GATE: seesDelete, DEF: () => this.CONSUME1(token.Word) }) ? "delete" : "insert";
    const phrase = this.SUBRULE(this.application);
    const head = this.ACTION(() => asHead(phrase));
    const body: tree.Premise[][] = [];
    this.OPTION2(() => {
      this.CONSUME(token.If);
      const ERR_MSG = "a tuple or a comparison";
      this.AT_LEAST_ONE_SEP({ SEP: token.Comma, ERR_MSG, DEF: () => body.push(this.SUBRULE(this.premise)) });
    });
    return { kind: "rule", label, action, head, body: body.flat(), span: this.since(first) };
  });

  /** A keyword is followed by a value, where a variable would be by an operator and a relation by `(@`. */
  private seesKeyword(text: string): boolean {
    if (!this.seesWord(text)) return false;
    if (this.sees(token.Open, 2)) return !this.sees(token.At, 3);
    return this.sees(token.Word, 2) || (this.LA(2).tokenType.CATEGORIES?.includes(token.Constant) ?? false);
  }

  private readonly premises = {
    ERR_MSG: "a tuple or a comparison",
    IGNORE_AMBIGUITIES: true,
    DEF: [
      { GATE: () => this.seesKeyword("lookup"), ALT: () => [this.SUBRULE(this.lookup)] },
      { GATE: () => this.seesKeyword("every"), ALT: () => [this.SUBRULE(this.timer)] },
      { GATE: () => this.seesKeyword("neighbour"), ALT: () => [this.SUBRULE(this.neighbour)] },
      {
        GATE: () => this.seesKeyword("removed"),
        ALT: (): tree.Premise[] => {
          const first = this.CONSUME(token.Word);
          return [{ kind: "removed", tuple: this.SUBRULE(this.tuple), span: this.since(first) }];
        },
      },
      {
        ALT: (): tree.Premise[] => {
          const phrase = this.SUBRULE(this.phrase);
          return this.ACTION(() => asPremises(phrase));
        },
      },
    ],
  };

  private readonly premise = this.RULE("premise", (): tree.Premise[] => this.OR(this.premises));

  private readonly lookup = this.RULE("lookup", (): tree.Premise => {
    const first = this.CONSUME(token.Word);
    const address = this.SUBRULE(this.term);
    this.keyword(1, "in");
    return { kind: "lookup", address, tuple: this.SUBRULE(this.tuple), span: this.since(first) };
  });

  private readonly timer = this.RULE("timer", (): tree.Premise => {
    const first = this.CONSUME(token.Word);
    const period = this.SUBRULE(this.term);
    const options = new Map<string, tree.Expression>();
    this.MANY({
      GATE: () => timerOptions.includes(this.LA(1).image) && !options.has(this.LA(1).image),
      DEF: () => options.set(this.CONSUME1(token.Word).image, this.SUBRULE1(this.term)),
    });
    return this.ACTION(() => {
      const [location, delay, jitter, count, as] = timerOptions.map((option) => options.get(option));
      if (as && as.kind !== "name") refuse("syntax", "a variable is expected after 'as'", as.span);
      const nonce = as && { text: as.name, span: as.span };
      return { kind: "timer", location, nonce, period, count, delay, jitter, span: this.since(first) };
    });
  });

  private readonly neighbour = this.RULE("neighbour", (): tree.Premise => {
    const first = this.LA(1);
    const node = this.SUBRULE(this.heading);
    const location = this.OPTION({
      GATE: () => this.seesWord("of"),
      DEF: () => {
        this.CONSUME(token.Word);
        return this.SUBRULE(this.term);
      },
    });
    return { kind: "neighbour", node, location, span: this.since(first) };
  });
}
