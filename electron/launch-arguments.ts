import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import type { MenuCommand } from '../protocol/calls/shell.ts';
import { SAMPLE } from '../protocol/dataset/dataset.ts';

export interface Launch {
  /** For `winnow serve`. They follow `--`, out of Chromium's way. */
  serveArguments: string[];
  /** What a file manager passed. The page opens these, and so can say what is wrong with one. */
  files: string[];
}

function pathOf(word: string): string {
  try {
    return /^file:/i.test(word) ? fileURLToPath(word) : word;
  } catch {
    return word;
  }
}

/** Before `--` come the program, Chromium's switches, the script unless packaged, and files. */
export function launchOf(argv: string[], isPackaged: boolean): Launch {
  const separator = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const words = argv.slice(1, separator).filter((word) => /^[^-]/.test(word));
  return {
    serveArguments: argv.slice(separator + 1),
    files: words.slice(isPackaged ? 0 : 1).map(pathOf),
  };
}

const companions = [
  '--labels',
  '--test',
  '--test-labels',
  '--validation',
  '--target',
  '--dynamics',
];
const bareFlag = /^--(no-.+|header|unnest|unnest-all|resume|supervised)$/;

/**
 * The data that a launch names, as absolute paths: what a second launch hands to the first. A
 * labels or test file goes along as if dropped with the data; other options belong to an engine,
 * and are left out.
 */
export function handOver(
  { serveArguments, files }: Launch,
  workingFolder: string,
): { paths: string[] } {
  const data = [...files];
  const labels: string[] = [];
  const rest = [...serveArguments];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') data.push(...rest.splice(0));
    else if (!word.startsWith('-')) data.push(word);
    else if (!bareFlag.test(word)) {
      const [option, attached] = word.split(/=(.*)/s);
      const value = attached ?? rest.shift();
      if (companions.includes(option) && value) labels.push(value);
    }
  }
  if (data.length === 0 || (data.length === 1 && data[0] === SAMPLE)) return { paths: data };
  return { paths: [...data, ...labels].map((path) => resolve(workingFolder, path)) };
}

const handOverSchema = z.object({ paths: z.array(z.string()) });

/** The command that carries out a hand-over. None if the launch named no data. */
export function commandFor(handedOver: unknown): MenuCommand | undefined {
  const paths = handOverSchema.safeParse(handedOver).data?.paths ?? [];
  if (paths.length === 0) return undefined;
  return paths[0] === SAMPLE ? { type: 'open-sample' } : { type: 'open-paths', paths };
}
