/** Reads a condition that is written as in SQL. It is parsed into a tree, and never run as code. */
import type { Expr } from 'pgsql-ast-parser';
import { UsageError } from '../../../protocol/errors.ts';
import { OPERATOR_WORDS } from '../../../protocol/steps/expression.ts';
import { quoted } from '../../../protocol/words.ts';

/** One of the conditions that `and` joins at the top, with its text as it was typed. */
export interface Clause {
  text: string;
  tree: Expr;
}

interface Token {
  text: string;
  start: number;
}

const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_.]*/u;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;
const QUOTED = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|‘[^’]*’/;
const TOKEN = new RegExp(
  [QUOTED, NAME, NUMBER, /[<>!=]=|<>|&&|\S/].map(({ source }) => source).join('|'),
  'giu',
);
/** As they are typed by someone who is used to Python or a spreadsheet. */
const SPELLINGS = new Map(Object.entries({ '==': '=', '&&': 'and', '[': '(', ']': ')' }));
/** The parser's time grows with the square of the length. */
const MOST_TOKENS = 4000;
/** A longer whole number is an id, which a double would round. */
const MOST_DIGITS = 15;

export function faultIn(where: string, cause: string): UsageError {
  return new UsageError(`In the filter ${quoted(where)}: ${cause}`);
}

/** Every name is quoted, since the parser would fold its case and knows neither é nor `group`. */
function respelled({ text }: Token, next: Token | undefined): string {
  const inQuotes = (name: string): string => `"${name.replaceAll('"', '""')}"`;
  if (/^`.*`$/s.test(text)) return inQuotes(text.slice(1, -1));
  if (/^‘.*’$/s.test(text)) return `'${text.slice(1, -1).replaceAll("'", "''")}'`;
  if (/^[\p{L}_]/u.test(text) && !OPERATOR_WORDS.test(text))
    return inQuotes(next?.text === '(' ? text.toLowerCase() : text);
  if (!/^\.?\d/.test(text)) return SPELLINGS.get(text) ?? text;
  return /e/i.test(text) || (/^\d+$/.test(text) && text.length > MOST_DIGITS) ? `'${text}'` : text;
}

/** Cuts at each `and` outside brackets, unless an `or` there makes the whole one condition. */
function splitAtAnd(tokens: Token[]): Token[][] {
  const clauses: Token[][] = [[]];
  let [depth, isInRange] = [0, false];
  for (const token of tokens) {
    const word = (SPELLINGS.get(token.text) ?? token.text).toLowerCase();
    depth += Number(word === '(') - Number(word === ')');
    if (depth === 0 && word === 'or') return [tokens];
    if (depth === 0 && word === 'and' && !isInRange) clauses.push([]);
    else clauses[clauses.length - 1].push(token);
    if (depth === 0 && (word === 'between' || word === 'and')) isInRange = word === 'between';
  }
  return clauses;
}

/** The parser gives the offset of the token that it stopped at, and none at the end. */
function explainSyntax(tokens: Token[], words: string[], error: unknown): string {
  const offset = (error as { token?: { offset: number } }).token?.offset;
  if (offset === undefined) {
    const stray = tokens.find(({ text }) => /^[^\p{L}\p{N}_()[\],<>=+*/%-]$/u.test(text));
    if (!stray) return 'it ends before the condition is complete.';
    const cause = /['"`]/.test(stray.text) ? 'is never closed' : 'has no meaning';
    return `the ${stray.text} at character ${stray.start + 1} ${cause}.`;
  }
  let end = 0;
  const { text, start } = tokens[words.findIndex((word) => (end += word.length + 1) > offset)];
  const advice =
    text === ','
      ? 'Write numbers as 4000 or 0.5, and join conditions with "and".'
      : `Put text in 'single quotes', and a column name that has spaces in "double quotes".`;
  return `${quoted(text)} at character ${start + 1} is out of place. ${advice}`;
}

export async function parseCondition(where: string): Promise<Clause[]> {
  const { parse } = await import('pgsql-ast-parser');
  const tokens = Array.from(where.matchAll(TOKEN), ({ 0: text, index }) => ({
    text,
    start: index,
  }));
  if (tokens.length > MOST_TOKENS) throw faultIn(where, 'it is too long.');
  return splitAtAnd(tokens).map((own) => {
    const words = own.map((token, at) => respelled(token, own[at + 1]));
    try {
      const tree = parse(words.join(' '), 'expr');
      const last = own[own.length - 1];
      return { text: where.slice(own[0].start, last.start + last.text.length), tree };
    } catch (error) {
      throw faultIn(where, explainSyntax(own, words, error));
    }
  });
}
