import { resolve } from 'node:path';
import { z } from 'zod';
import type { MenuCommand } from '../protocol/shell.ts';

/** The arguments for `winnow serve`. The launcher puts them after `--`, out of Chromium's way. */
export function serveArgumentsOf(argv: string[]): string[] {
  const separator = argv.indexOf('--');
  return argv.slice(separator < 0 ? 2 : separator + 1);
}

const companions = ['--labels', '--test', '--test-labels', '--validation', '--target'];

/**
 * What a second launch hands to the first: the data that it names, as absolute paths. A labels
 * or test file goes along as if dropped with the data; other options belong to an engine, and are left out.
 */
export function handOver(serveArguments: string[], workingFolder: string): { paths: string[] } {
  const data: string[] = [];
  const labels: string[] = [];
  const rest = [...serveArguments];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') data.push(...rest.splice(0));
    else if (!word.startsWith('-')) data.push(word);
    else if (!word.startsWith('--no-') && word !== '--header') {
      const [option, attached] = word.split(/=(.*)/s);
      const value = attached ?? rest.shift();
      if (companions.includes(option) && value) labels.push(value);
    }
  }
  if (data.length === 0 || (data.length === 1 && data[0] === 'sample')) return { paths: data };
  return { paths: [...data, ...labels].map((path) => resolve(workingFolder, path)) };
}

const handOverSchema = z.object({ paths: z.array(z.string()) });

/** The command that carries out a hand-over. None if the second launch named no data. */
export function commandFor(handedOver: unknown): MenuCommand | undefined {
  const paths = handOverSchema.safeParse(handedOver).data?.paths ?? [];
  if (paths.length === 0) return undefined;
  return paths[0] === 'sample' ? { type: 'open-sample' } : { type: 'open-paths', paths };
}
