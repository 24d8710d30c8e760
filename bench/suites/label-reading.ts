/** What a million numbers or sets of labels add to the time that a table takes to open. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { Random } from '../../worker/compute/random.ts';
import { scratch } from '../data.ts';
import { winnow } from '../processes.ts';
import { printTable } from '../report.ts';

const ROWS = 1_000_000;

export function labelReading(): void {
  const [folder, random] = [scratch('label-reading'), new Random(1)];
  mkdirSync(folder, { recursive: true });
  const tag = (): string => `tag${Math.floor(30 * random.next() ** 2)}`;
  const labels = {
    '10 classes': () => random.below(10),
    'Distinct numbers': () => Math.exp(random.normal()).toFixed(9),
    'Sets of 30 labels': () => [...new Set([tag(), tag(), tag()])].join(';'),
  };
  const costs = Object.entries(labels).map(([title, label]) => {
    const path = `${folder}/rows.csv`;
    const line = (): string =>
      [random.normal().toFixed(4), random.normal().toFixed(4), label()].join();
    writeFileSync(path, `a,b,label\n${Array.from({ length: ROWS }, line).join('\n')}\n`);
    return { title, ...winnow('inspect', path, '--json') };
  });
  rmSync(folder, { recursive: true });
  printTable(
    ['Label', 'Task', 'Processor time', 'Against classes', 'Memory'],
    costs.map(({ title, output, processorSeconds, megabytes }) => [
      title,
      JSON.parse(output).task,
      `${processorSeconds.toFixed(1)} s`,
      `${(processorSeconds / costs[0].processorSeconds).toFixed(1)} ×`,
      `${Math.round(megabytes)} MB`,
    ]),
  );
}
