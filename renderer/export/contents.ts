import type { ExportContent, ExportFormat } from '../../protocol/exports.ts';

export const contentWords: Record<ExportContent, { title: string; help: string }> = {
  indices: { title: 'Indices', help: 'Row numbers in your source, counted from 0.' },
  ids: { title: 'Ids', help: 'The values of the id column.' },
  files: { title: 'File list', help: "The pictures' paths, as your source gives them." },
  subset: { title: 'The rows', help: 'The chosen rows themselves, with all their columns.' },
  table: {
    title: 'Whole table',
    help: 'A copy of every row, with a keep and a score column added.',
  },
  pictures: {
    title: 'Pictures',
    help: 'Copies of the picture files in their folders, with a metadata.csv.',
  },
};

export const formatNotes: Partial<Record<ExportFormat, string>> = {
  json: 'The file also holds the recipe: input hashes, method, parameters, seed and version.',
  parquet: "The recipe is in the file's metadata.",
};
