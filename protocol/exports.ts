import type { Task } from './dataset/tasks.ts';
import type { Measure } from './experiment/measures.ts';
import { UsageError } from './errors.ts';

/** `dropped` is every training row that is not kept, unusable ones included. */
export const exportSides = ['kept', 'dropped'] as const;
export type ExportSide = (typeof exportSides)[number];

export const exportFormats = [
  'txt',
  'csv',
  'json',
  'npy',
  'jsonl',
  'parquet',
  'arrow',
  'npz',
  'folder',
  'zip',
] as const;
export type ExportFormat = (typeof exportFormats)[number];

/** What can be exported, and the formats that each comes in, its default first. */
export const formatsOf: Record<ExportContent, ExportFormat[]> = {
  indices: ['txt', 'csv', 'json', 'npy'],
  ids: ['txt', 'csv', 'json'],
  files: ['txt', 'csv', 'json'],
  subset: ['csv', 'jsonl', 'json', 'parquet', 'arrow', 'npz'],
  table: ['csv', 'jsonl', 'parquet', 'arrow'],
  dataset: ['folder', 'zip'],
  pictures: ['folder', 'zip'],
};

export const exportContents = [
  'indices',
  'ids',
  'files',
  'subset',
  'table',
  'dataset',
  'pictures',
] as const;
export type ExportContent = (typeof exportContents)[number];

export const reportFormats = ['csv', 'json', 'html'] as const;
export type ReportFormat = (typeof reportFormats)[number];

/** What an HTML report ranks by, and how many points below all rows a subset may be. */
export interface ReportOptions {
  measure?: Measure;
  within?: number;
  /** Gives every record its verdict against random, also where the command's would have none. */
  verdicts?: boolean;
}

export const matrixFormats = ['csv', 'npy'] as const;
export type MatrixFormat = (typeof matrixFormats)[number];

export interface ExportChoice {
  content: ExportContent;
  format: ExportFormat;
  /** `table` holds every row, whichever side is asked for. */
  side: ExportSide;
  /** Without it, a CSV that is cut from a CSV is `verbatim`, and any other is `guarded`. */
  formulas?: FormulaRule;
  /** Whether `original_label` and `label_origin` go with corrected labels. */
  labelHistory?: boolean;
}

/** Whether a CSV cell that a spreadsheet would run gets an apostrophe, or stays as it is. */
export const formulaRules = ['guarded', 'verbatim'] as const;
export type FormulaRule = (typeof formulaRules)[number];

/** A cell of an export that a spreadsheet would run, and what happens to it unless one says. */
export interface FormulaFinding {
  cell: string;
  usual: FormulaRule;
}

/** Whether the export is a CSV file or holds one. */
export function writesCsv({ content, format }: Omit<ExportChoice, 'side'>): boolean {
  return format === 'csv' || content === 'pictures';
}

/** Whether a label is a list, which beside pictures is written to JSON Lines and not to a CSV. */
export function hasListLabels(task: Task): boolean {
  return task === 'multi-label' || task === 'detection';
}

/** How to fill in a queue's CSV, where an answer is not the name of a class. */
export const answerHints: Partial<Record<Task, string>> = {
  regression: 'Write a number in the label column.',
  'multi-label':
    'In the label column, write the labels with commas between, or "none" if no label applies.',
};

/** Whether the export has columns for labels. */
export function holdsLabels(content: ExportContent): boolean {
  return ['subset', 'table', 'dataset', 'pictures'].includes(content);
}

export function spelled(formats: readonly string[]): string {
  return formats.map((format) => (format === 'folder' ? 'a folder' : `.${format}`)).join(', ');
}

export function checkChoice({ content, format }: Omit<ExportChoice, 'side'>): void {
  if (formatsOf[content].includes(format)) return;
  throw new UsageError(
    `Winnow cannot write the ${content} as ${spelled([format])}. Use one of ${spelled(formatsOf[content])}.`,
  );
}
