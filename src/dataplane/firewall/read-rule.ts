// One rule of a dump, from its words to its conditions and its target.

import { quote } from "../../net/address.ts";
import { refuse } from "../../source/diagnostic.ts";
import type { Place } from "../../source/position.ts";
import { caveatsOfRule } from "./caveats.ts";
import { markChangeOf } from "./marks.ts";
import { knownModules, type MatchOption, matchOptions, type Use } from "./matches.ts";
import type { Condition, Rule, Target } from "./ruleset.ts";
import { parseProtocol } from "./values.ts";
import { protocol, protocolName, protocolNumbers, targetKinds, textOptions } from "./vocabulary.ts";
import { parsedWord, through, type Word } from "./words.ts";

/** Reads the words after `-A CHAIN`. A target that is no extension is taken for a chain, which the caller checks. */
export function readRule(words: readonly Word[], place: Place, isChain: (name: string) => boolean): Rule {
  return new RuleReader(words, isChain).read(place);
}

function isOption({ text, quoted }: Word): boolean {
  return !quoted && /^-(-.|[a-z46]$)/i.test(text);
}

function isNegation(word: Word | undefined): boolean {
  return word?.text === "!" && !word.quoted;
}

class RuleReader {
  private at = 0;
  private target: Target | undefined;
  private protocol: number | undefined;
  /** The latest comes first. */
  private readonly modules: Word[] = [];
  /** Whether the latest `-m` or `-j` named something whose options are not ours to understand. */
  private foreignOptions: "module" | "target" | undefined;
  private readonly uses: (Omit<Use, "protocol"> & { readonly option: MatchOption })[] = [];
  private readonly targetOptions = new Map<string, Word | undefined>();
  private readonly opaque: Condition[] = [];
  private readonly words: readonly Word[];
  private readonly isChain: (name: string) => boolean;

  constructor(words: readonly Word[], isChain: (name: string) => boolean) {
    this.words = words;
    this.isChain = isChain;
  }

  read(place: Place): Rule {
    while (this.at < this.words.length) this.readOption();
    for (const { text, place } of this.modules) {
      if (Object.hasOwn(protocol, text) && protocolNumbers.get(text) !== this.protocol) {
        refuse("missing-protocol", `\`-m ${text}\` needs \`-p ${text}\``, place);
      }
    }
    const conditions = this.uses.flatMap(
      (use) => use.option.condition({ ...use, protocol: this.protocol }, use.args[0] as Word) ?? [],
    );
    const named: Target = this.target ?? { kind: "continue", name: "", place };
    const mark = this.isChain(named.name) ? undefined : markChangeOf(named.name, this.targetOptions);
    const target = mark === undefined ? named : { ...named, mark };
    return { conditions: [...conditions, ...this.opaque], target, place, caveats: caveatsOfRule(this.uses, target) };
  }

  private readOption(): void {
    const first = this.words[this.at++] as Word;
    const negated = isNegation(first);
    const word = negated ? this.words[this.at++] : first;
    if (word === undefined) refuse("missing-value", "`!` needs an option after it", first.place);
    if (!isOption(word)) {
      const hint = /^[\u2010-\u2015\u2212]/.test(word.text) ? "an editor has replaced the plain hyphens" : undefined;
      refuse("unexpected-word", `expected an option, and found ${quote(word.text)}`, word.place, hint);
    }
    const structural = ["-m", "--match", "-j", "--jump", "-g", "--goto"].indexOf(word.text);
    if (structural !== -1 && negated) refuse("bad-negation", `${quote(word.text)} cannot be negated`, first.place);
    if (structural >= 2) this.readTarget(word, structural >= 4);
    else if (structural >= 0) this.readModule(word);
    else {
      const option = this.optionNamed(word.text);
      if (option === undefined) this.skipForeign(word);
      else this.readMatch(option, first, word);
    }
  }

  private argumentOf(option: Word): Word {
    const word = this.words[this.at++];
    if (word !== undefined && (textOptions.has(option.text) || !isOption(word))) return word;
    return refuse("missing-value", `${quote(option.text)} needs a value`, option.place);
  }

  private readModule(option: Word): void {
    const name = this.argumentOf(option);
    this.modules.unshift(name);
    this.foreignOptions = knownModules.has(name.text) ? undefined : "module";
    if (this.foreignOptions === undefined) return;
    this.opaque.push({ kind: "opaque", name: `-m ${name.text}`, place: through(option.place, name.place) });
  }

  private readTarget(option: Word, isGoto: boolean): void {
    if (this.target !== undefined) refuse("repeated-option", "this rule has a target already", option.place);
    const { text: name, place } = this.argumentOf(option);
    const kind = isGoto ? "goto" : this.isChain(name) ? "jump" : (targetKinds.get(name) ?? "jump");
    this.target = { kind, name, place };
    const takesOptions = kind === "continue" || kind === "other" || (kind === "jump" && !this.isChain(name));
    this.foreignOptions = takesOptions ? "target" : undefined;
  }

  private optionNamed(name: string): MatchOption | undefined {
    const candidates = matchOptions.filter(({ names }) => names.includes(name));
    if (candidates[0]?.modules === undefined) return candidates[0];
    // `-m connmark` has a `--mark` of its own.
    if (name === "--mark" && this.foreignOptions === "module") return undefined;
    for (const module of [...this.modules.map(({ text }) => text), protocolName(this.protocol ?? 0)]) {
      const found = candidates.find(({ modules }) => modules?.includes(module));
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private readMatch(option: MatchOption, first: Word, word: Word): void {
    // Before version 1.4.3 the `!` stood after the option.
    const negatedAfter = option.arity > 0 && !textOptions.has(word.text) && isNegation(this.words[this.at]);
    if (negatedAfter && first !== word) refuse("bad-negation", "this option is negated twice", first.place);
    if (negatedAfter) this.at++;
    if (option.modules === undefined && this.uses.some((use) => use.option === option)) {
      refuse("repeated-option", `this rule has ${quote(word.text)} already`, word.place);
    }
    const args = Array.from({ length: option.arity }, () => this.argumentOf(word));
    const negated = negatedAfter || first !== word;
    if (option.names[0] === "-p" && !negated) this.protocol = parsedWord(args[0] as Word, parseProtocol);
    this.uses.push({
      option,
      name: word.text,
      args,
      negated,
      place: through(first.place, (args.at(-1) ?? word).place),
    });
  }

  private skipForeign(word: Word): void {
    const { target } = this;
    if (word.text === "--reject-with" && target?.kind === "reject") {
      this.argumentOf(word);
      return;
    }
    if (!word.text.startsWith("--") || (this.foreignOptions === undefined && this.opaque.length === 0)) {
      const module = matchOptions.find(({ names }) => names.includes(word.text))?.modules?.[0];
      const hint = module && `it needs \`${Object.hasOwn(protocol, module) ? "-p" : "-m"} ${module}\` before it`;
      refuse("unknown-option", `unknown option ${quote(word.text)}`, word.place, hint);
    }
    // A chain takes no options, so a target that has some is an extension.
    const isExtension = this.foreignOptions === "target" && target?.kind === "jump";
    if (target !== undefined && (isExtension || word.text === "--notrack")) this.target = { ...target, kind: "other" };
    if (this.foreignOptions === "target") this.targetOptions.set(word.text, this.words[this.at]);
    if (textOptions.has(word.text) && this.at < this.words.length) this.at++;
    for (let next = this.words[this.at]; next !== undefined && !isOption(next); next = this.words[++this.at]) {
      const after = this.words[this.at + 1];
      if (isNegation(next) && (after === undefined || isOption(after))) return;
    }
  }
}
