import { isArff, readArff } from './arff/read.ts';
import type { Format } from './format.ts';
import { isXlsx } from './xlsx/workbook.ts';

export const tableFormats: Format[] = [
  {
    recognises: isXlsx,
    extensions: [],
    read: async (source, options) => (await import('./xlsx/read.ts')).readXlsx(source, options),
  },
  { recognises: isArff, extensions: ['arff'], read: readArff },
];
