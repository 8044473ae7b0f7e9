import { EmbeddedActionsParser, type IToken, type TokenType } from "chevrotain";
import { InputError } from "../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../source/position.ts";
import { aggregateOperators } from "./from-phrase.ts";
import { type Ahead, isIf, isMatch, isNot, isQuantifier } from "./keywords.ts";
import { limits } from "./limits.ts";
import { literalOf } from "./literal.ts";
import { firstTokenLookahead } from "./lookahead.ts";
import { applyPrecedence, type Link, type Phrase } from "./phrase.ts";
import { overLimit } from "./problem.ts";
import { spanOf } from "./sentences.ts";
import * as token from "./tokens.ts";
import type { Binder, Name, TypeExpression } from "./tree.ts";

/**
 * The part of the grammar that programs and scenarios share. Chevrotain first runs each rule on dummy tokens to learn
 * its shape, so whatever looks into a result stands in an `ACTION`.
 */
export class PhraseGrammar extends EmbeddedActionsParser {
  protected file: SourceFile = { path: "", text: "" };
  /** Within `min<...>`, a `>` closes. */
  private inAggregate = false;
  /** The `if`s and `match`es that are open. */
  private nesting = 0;
  private readonly ahead: Ahead = (distance) => this.LA(distance);

  /** Validation checks the grammar, not the input: a test asks for it, and users do not wait for it. */
  constructor(validate: boolean) {
    super(token.vocabulary, {
      lookaheadStrategy: firstTokenLookahead,
      skipValidations: !validate,
      // Each message is only what was expected; `readSentences` words the rest.
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? "",
        buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? "",
        buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? "",
        buildNotAllInputParsedMessage: () => "",
      },
    });
  }

  begin(file: SourceFile, tokens: IToken[]): void {
    this.file = file;
    this.input = tokens;
    this.nesting = 0;
    this.inAggregate = false;
  }

  protected sees(type: TokenType, ahead: number = 1): boolean {
    return this.LA(ahead).tokenType === type;
  }

  protected seesWord(text: string, ahead: number = 1): boolean {
    return this.LA(ahead).image === text;
  }

  protected nameOf(word: IToken): Name {
    return { text: word.image, span: spanOf(this.file, word) };
  }

  /** Reads one particular word. `index` tells this use from the rule's others, as Chevrotain asks. */
  protected keyword(index: number, text: string): IToken {
    const DEF = [{ GATE: () => this.seesWord(text), ALT: () => this.consume(index, token.Word) }];
    return this.or(index, { ERR_MSG: `'${text}'`, DEF });
  }

  /** Reads what stands between two brackets or keywords. */
  private enclosed<T>(read: () => T): T {
    const { inAggregate } = this;
    this.inAggregate = false;
    if (++this.nesting > limits.brackets * 2) {
      throw new InputError([overLimit("this is nested too deeply", limits.brackets, spanOf(this.file, this.LA(0)))]);
    }
    const result = read();
    this.nesting--;
    this.inAggregate = inAggregate;
    return result;
  }

  private wordOf(word: IToken): Phrase {
    return { kind: "word", text: word.image, span: spanOf(this.file, word) };
  }

  private constantOf(value: IToken): Phrase {
    const span = spanOf(this.file, value);
    return { kind: "literal", literal: literalOf(value, span), span };
  }

  /** From `first` to the last token read. */
  protected since(first: IToken): Span {
    return spanOf(this.file, first, this.LA(0));
  }

  protected readonly type: () => TypeExpression = this.RULE("type", (): TypeExpression => {
    const first = this.LA(1);
    const items: TypeExpression[] = [];
    return this.OR<TypeExpression>({
      ERR_MSG: "a type",
      DEF: [
        {
          ALT: () => {
            const name = this.CONSUME(token.Word).image;
            const element = this.OPTION({
              GATE: () => name === "list",
              DEF: () => {
                this.CONSUME(token.Open);
                const inner = this.SUBRULE(this.type);
                this.CONSUME(token.Close);
                return inner;
              },
            });
            const span = this.since(first);
            return element ? { kind: "list", element, span } : { kind: "named", name, span };
          },
        },
        {
          ALT: () => {
            this.CONSUME1(token.Open);
            this.AT_LEAST_ONE_SEP({
              SEP: token.Comma,
              ERR_MSG: "a type",
              DEF: () => items.push(this.SUBRULE1(this.type)),
            });
            this.CONSUME1(token.Close);
            return items.length === 1 && items[0] ? items[0] : { kind: "tuple", items, span: this.since(first) };
          },
        },
      ],
    });
  });

  protected readonly annotation = this.RULE("annotation", (): TypeExpression => {
    this.CONSUME(token.Colon);
    return this.SUBRULE(this.type);
  });

  /** `X Y: int`, or `X Y`. */
  private readonly binderGroup = this.RULE("binderGroup", (): Binder[] => {
    const names: Name[] = [];
    this.AT_LEAST_ONE({ ERR_MSG: "a variable", DEF: () => names.push(this.nameOf(this.CONSUME(token.Word))) });
    const type = this.OPTION(() => this.SUBRULE(this.annotation));
    return names.map((name) => ({ name, type }));
  });

  private readonly quantifier = this.RULE("quantifier", (): Link => {
    const operator = this.nameOf(this.CONSUME(token.Word));
    const groups: Binder[][] = [];
    this.MANY(() =>
      this.OR([
        { ALT: () => groups.push(this.SUBRULE(this.binderGroup)) },
        {
          ALT: () => {
            this.CONSUME(token.Open);
            groups.push(this.SUBRULE1(this.binderGroup));
            return this.CONSUME(token.Close);
          },
        },
      ]),
    );
    this.CONSUME(token.Comma);
    return { role: "prefix", operator, binders: groups.flat() };
  });

  private readonly choice: () => Link = this.RULE("choice", (): Link => {
    const operator = this.nameOf(this.CONSUME(token.Word));
    return this.enclosed(() => {
      const test = this.SUBRULE(this.phrase);
      this.keyword(1, "then");
      const ifTrue = this.SUBRULE1(this.phrase);
      this.keyword(2, "else");
      return { role: "choice", operator, test, ifTrue };
    });
  });

  private readonly match: () => Phrase = this.RULE("match", (): Phrase => {
    const first = this.CONSUME(token.Word);
    return this.enclosed(() => {
      const subject = this.SUBRULE(this.phrase);
      this.keyword(1, "with");
      this.OPTION(() => this.CONSUME(token.Bar));
      const cases: { pattern: Phrase; result: Phrase }[] = [];
      this.AT_LEAST_ONE_SEP({
        SEP: token.Bar,
        ERR_MSG: "a case, as in `| pattern => value`",
        DEF: () => {
          const pattern = this.SUBRULE1(this.phrase);
          this.CONSUME(token.Yields);
          cases.push({ pattern, result: this.SUBRULE2(this.phrase) });
        },
      });
      this.keyword(2, "end");
      return { kind: "match", subject, cases, span: this.since(first) };
    });
  });

  private readonly prefix = this.RULE("prefix", (): Link => {
    const sign = (word: IToken): Link => ({ role: "prefix", operator: this.nameOf(word), binders: [] });
    return this.OR([
      { ALT: () => sign(this.CONSUME(token.Minus)) },
      { ALT: () => sign(this.CONSUME(token.Not)) },
      { GATE: () => this.seesWord("not"), ALT: () => sign(this.CONSUME(token.Word)), IGNORE_AMBIGUITIES: true },
      { GATE: () => this.seesWord("if"), ALT: () => this.SUBRULE(this.choice), IGNORE_AMBIGUITIES: true },
      { ALT: () => this.SUBRULE(this.quantifier) },
    ]);
  });

  protected readonly phrase: () => Phrase = this.RULE("phrase", (): Phrase => {
    // Most phrases are a lone name or value, and a file of facts has millions of them.
    if (!this.RECORDING_PHASE && (this.sees(token.Comma, 2) || this.sees(token.Close, 2))) {
      if (this.sees(token.Word)) return this.wordOf(this.CONSUME(token.Word));
      if (this.sees(token.Whole)) return this.constantOf(this.CONSUME(token.Whole));
    }
    const links: Link[] = [];
    const { ahead } = this;
    const seesPrefix = (): boolean => !this.sees(token.Word) || isQuantifier(ahead) || isNot(ahead) || isIf(ahead);
    const seesInfix = (): boolean =>
      this.sees(token.Word)
        ? this.seesWord("or") || this.seesWord("and")
        : !(this.inAggregate && this.sees(token.Greater));
    this.MANY({ GATE: seesPrefix, DEF: () => links.push(this.SUBRULE(this.prefix)) });
    links.push({ role: "operand", phrase: this.SUBRULE(this.operand) });
    this.MANY1({
      GATE: seesInfix,
      DEF: () => {
        const operator = this.OR([{ ALT: () => this.CONSUME(token.Infix) }, { ALT: () => this.CONSUME1(token.Word) }]);
        links.push({ role: "infix", operator: this.ACTION(() => this.nameOf(operator)) });
        this.MANY2({ GATE: seesPrefix, DEF: () => links.push(this.SUBRULE1(this.prefix)) });
        links.push({ role: "operand", phrase: this.SUBRULE1(this.operand) });
      },
    });
    return this.ACTION(() => applyPrecedence(links));
  });

  private readonly operands = {
    ERR_MSG: "a value, a name or a bracket",
    DEF: [
      { GATE: () => isMatch(this.ahead), ALT: (): Phrase => this.SUBRULE(this.match), IGNORE_AMBIGUITIES: true },
      {
        ALT: (): Phrase => {
          const { text, span } = this.nameOf(this.CONSUME(token.Word));
          const applied = this.OPTION(() => this.SUBRULE(this.arguments));
          if (applied === undefined) return { kind: "word", text, span };
          const stamp = this.OPTION1(() => this.SUBRULE(this.stamp));
          const whole = { file: this.file, start: span.start, end: token.endOf(this.LA(0)) };
          return { kind: "application", name: { text, span }, args: applied, stamp, span: whole };
        },
      },
      { ALT: (): Phrase => this.SUBRULE(this.constant) },
      { ALT: (): Phrase => this.SUBRULE(this.group) },
      {
        ALT: (): Phrase => {
          const first = this.CONSUME(token.OpenList);
          const items: Phrase[] = [];
          this.MANY_SEP({ SEP: token.Comma, DEF: () => items.push(this.SUBRULE(this.phrase)) });
          this.CONSUME(token.CloseList);
          return { kind: "list", items, span: this.since(first) };
        },
      },
    ],
  };

  protected readonly operand: () => Phrase = this.RULE("operand", (): Phrase => this.OR(this.operands));

  private readonly constant = this.RULE("constant", (): Phrase => {
    const value = this.CONSUME(token.Constant);
    return this.ACTION(() => this.constantOf(value));
  });

  private readonly group = this.RULE("group", (): Phrase => {
    const first = this.CONSUME(token.Open);
    const items = [this.enclosed(() => this.SUBRULE(this.phrase))];
    this.MANY(() => {
      this.CONSUME(token.Comma);
      items.push(this.enclosed(() => this.SUBRULE1(this.phrase)));
    });
    this.CONSUME(token.Close);
    return { kind: "group", items, span: this.since(first) };
  });

  /** `@T`, `@5` or `@(I, T)`. */
  private readonly stamp = this.RULE("stamp", (): Phrase => {
    this.CONSUME(token.At);
    return this.OR<Phrase>({
      ERR_MSG: "a time, or a node and a time in brackets",
      DEF: [
        { ALT: () => this.wordOf(this.CONSUME(token.Word)) },
        { ALT: () => this.SUBRULE(this.constant) },
        { ALT: () => this.SUBRULE(this.group) },
      ],
    });
  });

  private readonly arguments = this.RULE("arguments", (): Phrase[] => {
    const args: Phrase[] = [];
    this.CONSUME(token.Open);
    this.MANY_SEP({ SEP: token.Comma, DEF: () => args.push(this.SUBRULE(this.argument)) });
    this.CONSUME(token.Close);
    return args;
  });

  private readonly argumentForms = {
    ERR_MSG: "a value, a name or a bracket",
    IGNORE_AMBIGUITIES: true,
    DEF: [
      {
        ALT: (): Phrase => {
          const first = this.CONSUME(token.At);
          return { kind: "located", body: this.SUBRULE(this.phrase), span: this.since(first) };
        },
      },
      {
        GATE: () => this.sees(token.Less, 2) && aggregateOperators.has(this.LA(1).image),
        ALT: (): Phrase => {
          const first = this.CONSUME(token.Word);
          this.CONSUME(token.Less);
          this.inAggregate = true;
          const body = this.SUBRULE1(this.phrase);
          this.inAggregate = false;
          this.CONSUME(token.Greater);
          return { kind: "aggregate", operator: first.image, body, span: this.since(first) };
        },
      },
      { ALT: (): Phrase => this.SUBRULE2(this.phrase) },
    ],
  };

  private readonly argument = this.RULE("argument", (): Phrase => this.OR(this.argumentForms));

  /** A relation and its arguments, with no operator after them. */
  protected readonly application = this.RULE("application", (): Phrase => {
    const first = this.CONSUME(token.Word);
    const args = this.SUBRULE(this.arguments);
    const stamp = this.OPTION(() => this.SUBRULE(this.stamp));
    return { kind: "application", name: this.nameOf(first), args, stamp, span: this.since(first) };
  });
}
