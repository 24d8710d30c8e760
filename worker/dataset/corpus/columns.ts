import {
  plainName,
  PROMPT_NAMES,
  REFERENCE_NAME,
  REJECTED_NAME,
  RESPONSE_NAMES,
  SOURCE_NAME,
  VERDICT_NAME,
} from '../roles/column-names.ts';
import { isProse } from '../roles/guess-inputs.ts';
import { profileOf } from '../roles/profile.ts';
import type { SourceColumn } from '../sources/piece.ts';
import { turnsOf } from './turns.ts';

/** The columns of language-model data, each list in order of preference. */
export interface CorpusColumns {
  conversations: SourceColumn[];
  prompts: SourceColumn[];
  responses: SourceColumn[];
}

/** A turn that stands alone, `chosen: {role, content}`, is flattened, and its words go by its name. */
function isLoneTurn({ path = [] }: SourceColumn): boolean {
  return path.length === 2 && /^(content|value)$/.test(path[1]);
}

function fieldName(column: SourceColumn): string {
  return plainName(isLoneTurn(column) ? { ...column, path: column.path?.slice(0, 1) } : column);
}

export function isRejected(column: SourceColumn): boolean {
  return REJECTED_NAME.test(fieldName(column));
}

export function columnsNamed(columns: SourceColumn[], names: RegExp[]): SourceColumn[] {
  const cells = columns.filter(({ kind }) => kind === 'text' || kind === 'number');
  return names.flatMap((name) => cells.filter((column) => name.test(fieldName(column))));
}

function holdsTurns(column: SourceColumn): boolean {
  return column.kind === 'text' && turnsOf(String(profileOf(column).first)) !== undefined;
}

function responsesAmong(columns: SourceColumn[]): SourceColumn[] {
  const outer = columns.filter((column) => (column.path ?? []).length < 2 || isLoneTurn(column));
  const choices = [
    columnsNamed(outer, RESPONSE_NAMES),
    columnsNamed(outer, [REFERENCE_NAME]),
    columnsNamed(columns, RESPONSE_NAMES),
  ];
  return choices.find((found) => found.length > 0) ?? [];
}

export function corpusColumns(columns: SourceColumn[]): CorpusColumns {
  const [prompts, responses] = [columnsNamed(columns, PROMPT_NAMES), responsesAmong(columns)];
  const conversations = columns.filter(
    (column) => holdsTurns(column) && !prompts.includes(column) && !isRejected(column),
  );
  // A completion given as turns only continues its prompt; `chosen` repeats it.
  const isWhole = (column: SourceColumn): boolean =>
    !responses.includes(column) ||
    (column.kind === 'text' && (turnsOf(String(profileOf(column).first))?.length ?? 0) > 1);
  return { conversations: conversations.filter(isWhole), prompts, responses };
}

/** Who wrote a response and whether it is right are remarks on it: neither is its class. */
export function withoutRemarks(free: SourceColumn[], all: SourceColumn[]): SourceColumn[] {
  const { conversations, prompts, responses } = corpusColumns(all);
  const isPaired = prompts.length > 0 && responses.length > 0;
  if (conversations.length === 0 && !(isPaired && [...prompts, ...responses].some(isProse)))
    return free;
  const remarks = [
    ...columnsNamed(free, [SOURCE_NAME, VERDICT_NAME]),
    ...prompts,
    ...responses.filter((column) => isProse(column)),
  ];
  return free.filter((column) => column.fromLabelsFile || !remarks.includes(column));
}
