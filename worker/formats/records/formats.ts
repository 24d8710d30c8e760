import type { Format } from '../format.ts';
import { LINE_EXTENSIONS, looksLikeJson } from './json/recognise.ts';

/* eslint-disable no-control-regex -- file signatures are made of control bytes */
const PARQUET = /^PAR(1[\0-\x08\x15-\x19]|E.{0,3}\0)/s;

/** A stream starts with a marker and the length of its schema. Feather 1 is claimed to be refused. */
const ARROW = /^(ARROW1\0\0|\xff{4}...\0|FEA1\0)/s;
/* eslint-enable no-control-regex */

export const recordFormats: Format[] = [
  {
    recognises: ({ head }) => PARQUET.test(head.toString('latin1', 0, 8)),
    extensions: ['parquet', 'parq', 'pq'],
    read: async (source, options) =>
      (await import('./parquet/read.ts')).readParquet(source, options),
  },
  {
    recognises: ({ head }) => ARROW.test(head.toString('latin1', 0, 8)),
    extensions: ['arrow', 'arrows', 'feather', 'ipc'],
    read: async (source, options) => (await import('./arrow/read.ts')).readArrow(source, options),
  },
  {
    recognises: ({ head }) => looksLikeJson(head),
    extensions: ['json', ...LINE_EXTENSIONS],
    read: async (source, options) => (await import('./json/read.ts')).readJson(source, options),
  },
];
