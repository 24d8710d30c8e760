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
  subset: ['csv', 'jsonl', 'json', 'parquet', 'npz'],
  table: ['csv', 'jsonl', 'parquet'],
  pictures: ['folder', 'zip'],
};

export const exportContents = ['indices', 'ids', 'files', 'subset', 'table', 'pictures'] as const;
export type ExportContent = (typeof exportContents)[number];

export const reportFormats = ['csv', 'json', 'html'] as const;
export type ReportFormat = (typeof reportFormats)[number];

/** What an HTML report ranks by, and how many points below all rows a subset may be. */
export interface ReportOptions {
  measure?: Measure;
  within?: number;
}

export const matrixFormats = ['csv', 'npy'] as const;
export type MatrixFormat = (typeof matrixFormats)[number];

export interface ExportChoice {
  content: ExportContent;
  format: ExportFormat;
  /** `table` holds every row, whichever side is asked for. */
  side: ExportSide;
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
