/** Cuts a row of any layout into the texts that are compared: its cells, and a conversation's turns. */
import { cellText } from '../../dataset/cells.ts';
import { ASSISTANT } from '../../dataset/corpus/template.ts';
import { turnsOf } from '../../dataset/corpus/turns.ts';
import { plainName, PROMPT_NAMES } from '../../dataset/roles/column-names.ts';
import { RESPONSE_NAMES, REFERENCE_NAME } from '../../dataset/roles/column-names.ts';
import { profileOf } from '../../dataset/roles/profile.ts';
import { tokensText } from '../../dataset/tokens.ts';
import type { Column, TextColumn } from '../../formats/table.ts';
import { wordHashes } from '../words.ts';

/** A prompt that is too short for one gram counts only as a whole, and only from this many words. */
export const FEWEST_WORDS = 3;
const SYSTEM = /^(system|developer)(_(prompt|message))?$/i;

export interface Part {
  /** Its column, and its speaker in a conversation. */
  title: string;
  text: string;
  speaker?: string;
  /** Whether it is what a model is asked, rather than an answer or a remark. */
  isPrompt: boolean;
}

export type PartReader = (row: number) => Part[];

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** Neither an id nor a short category, which could match nothing. */
function isWorded(cell: string): boolean {
  return /[\s,]|[^ -~]/.test(cell) && wordHashes(cell).length >= FEWEST_WORDS;
}

function isNamed(column: TextColumn, names: RegExp[]): boolean {
  return names.some((name) => name.test(plainName(column)));
}

/** Those named as prompts, or else the wordiest that is not named as an answer. */
function promptColumns(columns: TextColumn[]): TextColumn[] {
  const named = columns.filter((column) => isNamed(column, PROMPT_NAMES));
  if (named.length > 0) return named;
  const open = columns.filter((column) => !isNamed(column, [...RESPONSE_NAMES, REFERENCE_NAME]));
  return open.toSorted((a, b) => profileOf(b).words - profileOf(a).words).slice(0, 1);
}

function partsOf(column: TextColumn, cell: string, isPrompt: boolean): Part[] {
  const turns = turnsOf(cell)?.filter(({ speaker }) => !SYSTEM.test(speaker));
  if (turns)
    return turns.map(({ speaker, words }) => ({
      title: `${column.name}, ${speaker}`,
      text: words,
      speaker,
      isPrompt: !ASSISTANT.test(speaker),
    }));
  const isJson = column.spells === 'json';
  const text = tokensText(column, cell) ?? (isJson ? stringsIn(JSON.parse(cell)).join('\n') : cell);
  return [{ title: column.name, text, isPrompt }];
}

/** Undefined where none of the columns holds words. System prompts are left out. */
export function partReader(all: Column[]): PartReader | undefined {
  const columns = all.filter(
    (column): column is TextColumn =>
      column.kind === 'text' &&
      (column.spells ?? 'json') === 'json' &&
      !SYSTEM.test(plainName(column)) &&
      column.values.some((cell) => cell !== null && isWorded(cell)),
  );
  if (columns.length === 0) return undefined;
  const prompts = promptColumns(columns);
  return (row) => {
    const parts: Part[] = [];
    for (const column of columns) {
      const cell = cellText(column, row);
      if (cell) parts.push(...partsOf(column, cell, prompts.includes(column)));
    }
    return parts;
  };
}
