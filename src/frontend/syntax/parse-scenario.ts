import type { IToken } from "chevrotain";
import { type Diagnostic, type Result, refuse, resultOf } from "../../source/diagnostic.ts";
import { once } from "../../source/once.ts";
import type { SourceFile } from "../../source/position.ts";
import { asExpression, asTuple } from "./from-phrase.ts";
import type { Phrase } from "./phrase.ts";
import { PhraseGrammar } from "./phrase-grammar.ts";
import { readSentences } from "./read-sentences.ts";
import type { ScenarioEntry, ScenarioTree } from "./scenario-tree.ts";
import * as token from "./tokens.ts";

export class ScenarioGrammar extends PhraseGrammar {
  constructor(validate: boolean = false) {
    super(validate);
    this.performSelfAnalysis();
  }

  readonly entry = this.RULE("entry", (): ScenarioEntry => {
    const first = this.LA(1);
    let deletes = false;
    const at = this.OPTION({
      GATE: () => this.seesWord("at") && !this.sees(token.Open, 2) && !this.seesWord("sends", 2),
      DEF: () => {
        this.CONSUME(token.Word);
        const time = this.OR2({
          ERR_MSG: "a whole number",
          DEF: [{ ALT: () => this.CONSUME(token.Whole) }, { ALT: () => this.CONSUME1(token.Word) }],
        });
        this.OR({
          ERR_MSG: "':'",
          DEF: [
            { ALT: () => this.CONSUME(token.Colon) },
            // `at 5:-link(@a, b)` has no space between the colon and the sign.
            { ALT: () => (deletes = this.CONSUME(token.If) !== undefined) },
          ],
        });
        return this.ACTION(() => this.timeOf(time));
      },
    });
    const entry = deletes && !this.RECORDING_PHASE ? this.SUBRULE(this.fact) : this.SUBRULE1(this.untimed);
    return this.ACTION(() => {
      if (at === undefined) return entry;
      const timed = { ...entry, ...at, span: this.since(first) };
      return deletes && timed.kind === "insert" ? { ...timed, kind: "delete" } : timed;
    });
  });

  private timeOf(time: IToken): Pick<ScenarioEntry, "at" | "atParameter"> {
    if (time.tokenType !== token.Whole) return { atParameter: this.nameOf(time) };
    const at = Number(time.image);
    return Number.isSafeInteger(at) ? { at } : refuse("syntax", "this time is too large", this.nameOf(time).span);
  }

  private readonly forms = {
    ERR_MSG: "a tuple or a directive",
    IGNORE_AMBIGUITIES: true,
    DEF: [
      { GATE: () => !this.sees(token.Word) || this.sees(token.Open, 2), ALT: () => this.SUBRULE(this.fact) },
      { GATE: () => this.seesWord("sends", 2) && this.sees(token.Open, 4), ALT: () => this.SUBRULE(this.send) },
      { ALT: () => this.SUBRULE(this.directive) },
    ],
  };

  private readonly untimed = this.RULE("untimed", (): ScenarioEntry => this.OR(this.forms));

  private readonly fact = this.RULE("fact", (): ScenarioEntry => {
    const first = this.LA(1);
    this.OPTION(() => this.OR([{ ALT: () => this.CONSUME(token.Plus) }, { ALT: () => this.CONSUME(token.Minus) }]));
    const phrase = this.SUBRULE(this.application);
    const kind = first.tokenType === token.Minus ? "delete" : "insert";
    const share = this.OPTION1({
      GATE: () => this.seesWord("for"),
      DEF: () => {
        this.CONSUME(token.Word);
        const amount = this.SUBRULE(this.operand);
        this.keyword(1, "percent");
        return amount;
      },
    });
    return this.ACTION(() => ({
      kind,
      tuple: asTuple(phrase),
      ...(share && { percent: asExpression(share) }),
      span: this.since(first),
    }));
  });

  private readonly send = this.RULE("send", (): ScenarioEntry => {
    const first = this.LA(1);
    const sender = this.SUBRULE(this.operand);
    this.CONSUME(token.Word);
    const phrase = this.SUBRULE(this.application);
    return this.ACTION(() => ({
      kind: "send",
      sender: asExpression(sender),
      tuple: asTuple(phrase),
      span: this.since(first),
    }));
  });

  private readonly directiveArguments = {
    ERR_MSG: "a value, a name or a bracket",
    IGNORE_AMBIGUITIES: true,
    DEF: [
      { GATE: () => this.sees(token.Minus), ALT: () => this.SUBRULE(this.negative) },
      { ALT: () => this.SUBRULE(this.operand) },
    ],
  };

  private readonly negative = this.RULE("negative", (): Phrase => {
    const sign = this.CONSUME(token.Minus);
    const body = this.SUBRULE(this.operand);
    return this.ACTION(() => ({ kind: "prefix", operator: "-", binders: [], body, span: this.since(sign) }));
  });

  private readonly directive = this.RULE("directive", (): ScenarioEntry => {
    const first = this.CONSUME(token.Word);
    const phrases: Phrase[] = [];
    this.MANY({
      // Any words would do as arguments, so only its layout shows that a directive has lost its full stop.
      GATE: () => this.file.text[this.LA(1).startOffset - 1] !== "\n",
      DEF: () => {
        this.OPTION(() => this.CONSUME(token.Comma));
        phrases.push(this.OR(this.directiveArguments));
        this.OPTION1({
          GATE: () => first.image === "parameter" && phrases.length === 1,
          DEF: () => this.CONSUME(token.Equals),
        });
      },
    });
    return this.ACTION(() => {
      const args = phrases.map((phrase) => asExpression(phrase));
      return { kind: "directive", name: this.nameOf(first), args, span: this.since(first) };
    });
  });
}

const sharedGrammar = once(() => new ScenarioGrammar());

export function parseScenario(file: SourceFile): Result<ScenarioTree> {
  const { entries, diagnostics } = parseScenarioInPart(file);
  return resultOf({ entries }, diagnostics);
}

/** The entries that could be read, and what is wrong with the others. */
export function parseScenarioInPart(file: SourceFile): ScenarioTree & { readonly diagnostics: readonly Diagnostic[] } {
  const grammar = sharedGrammar();
  const { items, diagnostics } = readSentences(file, grammar, () => grammar.entry());
  return { entries: items, diagnostics };
}
