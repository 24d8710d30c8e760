/** Public regression and multi-label sets, each with a tenth of its labels corrupted in several ways. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fashion, scratch } from './data.ts';
import { python, winnow } from './processes.ts';

/** The folder with GoEmotions' train.tsv and test.tsv, if the environment names one. */
const goEmotions = process.env.GOEMOTIONS;

export const taskSetNames = {
  regression: ['diamonds', 'ames', 'wages', 'concrete'],
  'multi-label': [...(goEmotions ? ['goemotions'] : []), 'yeast', 'outfits'],
};
export type SetTask = keyof typeof taskSetNames;

/** bench/python/task_sets.py says what each does. */
export const corruptions: Record<SetTask, string[]> = {
  regression: ['swapped', 'slipped', 'shifted'],
  'multi-label': ['swapped', 'toggled'],
};

/** Its folder has x.npy, x_test.npy, and y-KIND.npy for `clean`, `test` and each corruption. */
export interface TaskSet {
  name: string;
  task: SetTask;
  folder: string;
  /** The words that open its training rows on the command line, with these labels. */
  words(kind: string): string[];
}

function embeddedGoEmotions(folder: string): string {
  const [texts, embedding] = [scratch('goemotions.jsonl'), scratch('goemotions-encoded.npy')];
  if (existsSync(embedding)) return embedding;
  const lines = ['train.tsv', 'test.tsv'].flatMap((name) =>
    readFileSync(join(folder, name), 'utf8').trimEnd().split('\n'),
  );
  const records = lines.map((line) => JSON.stringify({ text: line.split('\t')[0] }));
  writeFileSync(texts, records.join('\n'));
  winnow('embed', texts, '--encoder', 'auto', '-o', embedding);
  return embedding;
}

/** Made on first use. */
export function taskSet(name: string): TaskSet {
  const folder = scratch(`task-${name}`);
  if (!existsSync(join(folder, 'x.npy'))) {
    const inputs =
      name === 'goemotions' && goEmotions
        ? [goEmotions, embeddedGoEmotions(goEmotions)]
        : name === 'outfits'
          ? [fashion().folder]
          : [];
    python('task_sets', name, folder, ...inputs);
  }
  const task = taskSetNames.regression.includes(name) ? 'regression' : 'multi-label';
  const words = (kind: string): string[] => [
    ...[join(folder, 'x.npy'), '--labels', join(folder, `y-${kind}.jsonl`)],
    ...['--label', 'label', '--task', task],
  ];
  return { name, task, folder, words };
}
