// How the parser chooses its way: by the next token, and by the gates that the grammar names. Chevrotain's own strategy
// is for any number of tokens, and working it out at each start costs more than parsing a program.
import {
  Alternation,
  type BaseParser,
  type ILookaheadStrategy,
  type IProduction,
  type IToken,
  LLkLookaheadStrategy,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  Terminal,
} from "chevrotain";

const optionalKinds = {
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionWithSeparator,
  RepetitionMandatoryWithSeparator,
};

type Compound = { readonly definition: readonly IProduction[] };

export const firstTokenLookahead: ILookaheadStrategy = {
  validate: (grammar) => new LLkLookaheadStrategy({ maxLookahead: 1 }).validate(grammar),

  buildLookaheadForAlternation({ rule, prodOccurrence }) {
    const choice = find(rule, (part) => part instanceof Alternation && part.idx === prodOccurrence) as Alternation;
    let starts: Set<number>[] | undefined;
    return function (this: BaseParser, alternatives) {
      starts ??= choice.definition.map((way) => firstTokens(way as IProduction & Compound));
      const next = nextToken(this);
      const index = starts.findIndex(
        (tokens, at) => tokens.has(next) && (alternatives?.[at]?.GATE?.call(this) ?? true),
      );
      return index === -1 ? undefined : index;
    };
  },

  buildLookaheadForOptional({ rule, prodOccurrence, prodType }) {
    const optional = find(rule, (part) => part instanceof optionalKinds[prodType] && part.idx === prodOccurrence);
    let starts: Set<number> | undefined;
    return function (this: BaseParser) {
      starts ??= firstTokens(optional as Compound);
      return starts.has(nextToken(this));
    };
  },
};

function nextToken(parser: BaseParser): number {
  return (parser as unknown as { LA(ahead: number): IToken }).LA(1).tokenTypeIdx;
}

/** Within one rule: it does not enter the rules that this one calls. */
function find({ definition }: Compound, wanted: (part: IProduction) => boolean): Compound | undefined {
  for (const part of definition) {
    if (part instanceof Terminal || part instanceof NonTerminal) continue;
    const compound = part as IProduction & Compound;
    const found = wanted(part) ? compound : find(compound, wanted);
    if (found) return found;
  }
  return undefined;
}

function firstTokens({ definition }: Compound): Set<number> {
  const tokens = new Set<number>();
  /** Whether the part may be empty, so that what follows it may come first as well. */
  const enter = (part: IProduction): boolean => {
    if (part instanceof Terminal) {
      const { tokenTypeIdx, categoryMatches = [] } = part.terminalType;
      for (const index of [tokenTypeIdx as number, ...categoryMatches]) tokens.add(index);
      return false;
    }
    if (part instanceof Alternation) return part.definition.map(enter).includes(true);
    const isEmpty = (part as IProduction & Compound).definition.every(enter);
    return isEmpty || part instanceof Option || part instanceof Repetition || part instanceof RepetitionWithSeparator;
  };
  definition.every(enter);
  return tokens;
}
