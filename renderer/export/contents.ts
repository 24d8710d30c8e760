import { layoutTitles, type BoxLayout } from '../../protocol/dataset/boxes.ts';
import type { Task } from '../../protocol/dataset/tasks.ts';
import { hasListLabels } from '../../protocol/exports.ts';
import type { ExportContent, ExportFormat, FormulaRule } from '../../protocol/exports.ts';

export const contentWords: Record<ExportContent, { title: string; help: string }> = {
  indices: { title: 'Indices', help: 'Row numbers in your source, counted from 0.' },
  ids: { title: 'Ids', help: 'The values of the id column.' },
  files: { title: 'File list', help: "The pictures' paths, as your source gives them." },
  subset: { title: 'The rows', help: 'The chosen rows themselves, with all their columns.' },
  table: {
    title: 'Whole table',
    help: 'A copy of every row, with its keep, its score and the reason for a drop added.',
  },
  dataset: {
    title: 'Dataset',
    help: 'The chosen training rows with any validation and test splits, for Hugging Face datasets.',
  },
  pictures: {
    title: 'Pictures',
    help: 'Copies of the picture files in their folders, with a metadata.csv.',
  },
};

export function contentHelp(content: ExportContent, task: Task): string {
  const { help } = contentWords[content];
  return hasListLabels(task) ? help.replace('metadata.csv', 'metadata.jsonl') : help;
}

/** The help of `dataset`, for detection. */
export function layoutHelp(layout: BoxLayout): string {
  return `The chosen pictures and any validation and test splits, in your source's layout (${layoutTitles[layout]}). Relabelled boxes are changed and dropped ones left out. All else stays as it is.`;
}

export const formatNotes: Partial<Record<ExportFormat, string>> = {
  json: 'The file also holds the recipe: input hashes, steps, method, parameters, seed and version.',
  parquet: "The recipe is in the file's metadata.",
  arrow: "The recipe is in the file's metadata.",
};

export const labelChoices = [
  { value: 'corrected' as const, content: 'Corrected' },
  { value: 'history' as const, content: 'Corrected and original' },
];

export const labelHelp = {
  corrected: 'The corrections stand where your labels do, in the same form.',
  history: 'The columns original_label and label_origin are added.',
};

export const LOST_CORRECTIONS =
  'A step corrects labels, and this file holds none. To train on the corrected labels, export the rows.';

export const formulaChoices = [
  { value: 'verbatim' as const, content: 'Unchanged' },
  { value: 'guarded' as const, content: 'Spreadsheet-safe' },
];

export const formulaHelp: Record<FormulaRule, string> = {
  verbatim: 'They stay as they are, which is right for training.',
  guarded: 'They get a leading apostrophe, which training would see too.',
};
