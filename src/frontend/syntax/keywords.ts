// No word is reserved. These decide, from the tokens around it, whether a word is a keyword or one of the user's names.
import { EOF, type IToken } from "chevrotain";
import * as token from "./tokens.ts";

/** The token so many places on; 1 is the word in question. */
export type Ahead = (distance: number) => IToken;

/** These can follow a value, so that the word before them may be a variable. */
const continuing = new Set("in of at after jitter times as and or then else with end".split(" "));

function isOperator({ tokenType }: IToken): boolean {
  return tokenType.CATEGORIES?.includes(token.Infix) ?? false;
}

/** Whether what follows could not follow a variable, nor the name of a function. */
function precedesValue(ahead: Ahead): boolean {
  const { tokenType, image } = ahead(2);
  if (tokenType === token.Word) return !continuing.has(image) || ahead(4).tokenType === token.At;
  return tokenType === token.OpenList || tokenType === token.Not || !!tokenType.CATEGORIES?.includes(token.Constant);
}

/** Whether `partner` follows a value that starts after the word, within the same brackets. */
function isPairedWith(partner: string, ahead: Ahead): boolean {
  let depth = 0;
  for (let distance = 2; depth >= 0; distance++) {
    const { tokenType, image } = ahead(distance);
    if (tokenType === EOF || (depth === 0 && tokenType === token.Comma)) return false;
    if (depth === 0 && image === partner && distance > 2 && !isOperator(ahead(distance - 1))) return true;
    if (tokenType === token.Open || tokenType === token.OpenList) depth++;
    if (tokenType === token.Close || tokenType === token.CloseList) depth--;
  }
  return false;
}

function opens(word: string, partner: string, ahead: Ahead): boolean {
  if (ahead(1).image !== word) return false;
  const mayStartValue = !isOperator(ahead(2)) || ahead(2).tokenType === token.Minus;
  return precedesValue(ahead) || (mayStartValue && isPairedWith(partner, ahead));
}

export function isIf(ahead: Ahead): boolean {
  return opens("if", "then", ahead);
}

export function isMatch(ahead: Ahead): boolean {
  return opens("match", "with", ahead);
}

/** `not (...)` reads as an application, and its place decides. */
export function isNot(ahead: Ahead): boolean {
  return ahead(1).image === "not" && precedesValue(ahead);
}

export function isQuantifier(ahead: Ahead): boolean {
  if (ahead(1).image !== "forall" && ahead(1).image !== "exists") return false;
  const is = (distance: number, type: IToken["tokenType"]): boolean => ahead(distance).tokenType === type;
  const bracketed = is(2, token.Open) && (is(4, token.Colon) || is(4, token.Word));
  return is(2, token.Word) || (bracketed && is(3, token.Word));
}
