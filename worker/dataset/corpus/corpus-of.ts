import { createHash } from 'node:crypto';
import { listed } from '../../../protocol/words.ts';
import { cellText } from '../cells.ts';
import { columnsWith, idColumnOf, type Dataset } from '../dataset.ts';
import { areVerdicts, SAMPLED_ROWS, verdictOf } from '../nesting/nesting.ts';
import {
  plainName,
  REFERENCE_NAME,
  SOURCE_NAME,
  SYSTEM_NAME,
  VERDICT_NAME,
} from '../roles/column-names.ts';
import type { SourceColumn } from '../sources/piece.ts';
import { columnsNamed, corpusColumns, isRejected, type CorpusColumns } from './columns.ts';
import type { Corpus, Segment } from './corpus.ts';
import { joinParts, messagesOf, partsOf, type Part } from './template.ts';

interface Layout extends CorpusColumns {
  /** The text columns that have no part in a prompt or a response. */
  others: SourceColumn[];
}

function layoutOf(dataset: Dataset, texts: SourceColumn[]): Layout {
  const { sources, chosen, options } = dataset;
  // A short answer or a mostly empty input is not guessed to be text, but is part of the record.
  const isExact = options.onlyGivenInputs && texts.some((column) => chosen.has(column));
  const usable = sources.columns.filter(
    (column) => texts.includes(column) || !(isExact || chosen.has(column)),
  );
  const found = corpusColumns(usable);
  const candidate = sources.unnested?.response;
  // A candidate comes before the record's own solution or answer.
  if (candidate && usable.includes(candidate))
    found.responses = [...new Set([candidate, ...found.responses])];
  const placed = Object.values(found).flat();
  const others = texts.filter(
    (column) =>
      !placed.includes(column) && !isRejected(column) && !REFERENCE_NAME.test(plainName(column)),
  );
  return { ...found, others };
}

function filledCells(columns: SourceColumn[], row: number): string[] {
  return [...new Set(columns.map((column) => cellText(column, row)))].filter((cell) => cell.trim());
}

/** Each row takes the form that its own cells have, since splits and shards may differ in form. */
function partReader({ splitOfRow, sources }: Dataset, layout: Layout): (row: number) => Part[] {
  const answered: (boolean | undefined)[] = [];
  const hasResponses = (split: number): boolean =>
    (answered[split] ??= splitOfRow.some(
      (own, row) => own === split && filledCells(layout.responses, row).length > 0,
    ));
  return (row) => {
    const [conversation] = filledCells(layout.conversations, row);
    const [response] = filledCells(layout.responses, row);
    const [prompts, others] = [filledCells(layout.prompts, row), filledCells(layout.others, row)];
    const all = (cells: string[], target: boolean): Part[] =>
      cells.flatMap((cell) => partsOf(cell, target));
    if (conversation) {
      const turns = partsOf(conversation, true);
      const isCandidate = sources.unnested && cellText(sources.unnested.response, row);
      const isAnswered = turns.at(-1)?.target;
      if (!response || (isAnswered && !isCandidate)) return turns;
      // A response beside a conversation is its last turn.
      const before = partsOf(conversation, false).slice(0, isAnswered ? -1 : undefined);
      return [
        ...before,
        ...partsOf(response, true).map((part) => ({ speaker: 'assistant', ...part })),
      ];
    }
    if (response)
      return [...all(prompts.length > 0 ? prompts : others, false), ...partsOf(response, true)];
    const isUnanswered = prompts.length > 0 && hasResponses(splitOfRow[row]);
    return isUnanswered ? all(prompts, false) : all([...prompts, ...others], true);
  };
}

/** The form of the first training row that has text. */
function formOf({ trainingRows }: Dataset, layout: Layout): string {
  const columns = Object.values(layout).flat();
  const row = trainingRows.find((each) => filledCells(columns, each).length > 0) ?? 0;
  const filled = (among: SourceColumn[]): SourceColumn[] =>
    among.filter((column) => cellText(column, row).trim());
  const [[conversation], [response]] = [filled(layout.conversations), filled(layout.responses)];
  if (conversation)
    return /"from"\s*:/.test(cellText(conversation, row))
      ? 'ShareGPT conversations'
      : 'OpenAI messages';
  const prompts = [layout.prompts, layout.others].map(filled).find((found) => found.length > 0);
  if (!response || !prompts) return 'plain text';
  if (plainName(response) === 'output' && prompts.map(plainName).includes('instruction'))
    return 'Alpaca records';
  return `prompts in ${listed(prompts.map(({ name }) => name))} and responses in ${response.name}`;
}

/** All that comes before the last response. Plain text has no prompt, and stands for itself. */
function promptOf(segments: Segment[]): string {
  const last = segments.findLastIndex(({ target }) => target);
  return (last > 0 ? segments.slice(0, last) : segments).map(({ text }) => text).join('');
}

/** The verdicts on candidates that are still nested are not those of the row's own response. */
function verdictsOf({ sources }: Dataset): Corpus['verdicts'] {
  const { columns, candidates, unnested, rowCount } = sources;
  const sampled = (column: SourceColumn): string[] =>
    Array.from({ length: Math.min(SAMPLED_ROWS, rowCount) }, (_, row) => cellText(column, row));
  // In a flat table, a `label` of 0 and 1 is more likely a class.
  const isVerdict = (column: SourceColumn): boolean =>
    VERDICT_NAME.test(plainName(column)) && areVerdicts(sampled(column));
  const column = candidates ? unnested?.verdict : columns.find(isVerdict);
  return (
    column && { column: column.name, isWrong: (row) => verdictOf(cellText(column, row)) === false }
  );
}

/** Undefined for a dataset without text. Rows are read only when they are asked for. */
export function corpusOf(dataset: Dataset): Corpus | undefined {
  const texts = columnsWith(dataset, 'text');
  if (texts.length === 0) return undefined;
  const { name, rowCount, columns } = dataset.sources;
  const layout = layoutOf(dataset, texts);
  const partsAt = partReader(dataset, layout);
  const segments = (row: number): Segment[] => joinParts(partsAt(row));
  const [id, groups] = [idColumnOf(dataset), columnsWith(dataset, 'group')];
  const source = columnsNamed(columns, [/^source$/, SOURCE_NAME]).find(
    (column) => !texts.includes(column),
  );
  const system = columnsNamed(layout.prompts, [SYSTEM_NAME]);
  let key: string | undefined;
  return {
    name,
    rowCount,
    form: formOf(dataset, layout),
    segments,
    messages: (row) => messagesOf(partsAt(row), filledCells(system, row)[0]),
    texts: (row) => partsAt(row).map(({ text }) => text),
    idOf: id ? (row) => cellText(id, row) : null,
    groupOf: (row) =>
      groups
        .map((column) => cellText(column, row))
        .join('\n')
        .trim() || promptOf(segments(row)),
    sourceOf: source ? (row) => cellText(source, row) : null,
    verdicts: verdictsOf(dataset),
    get key(): string {
      if (key) return key;
      const hash = createHash('sha256');
      for (let row = 0; row < rowCount; row++) hash.update(JSON.stringify(segments(row)));
      return (key = hash.digest('hex'));
    },
  };
}
