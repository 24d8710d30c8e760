import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { estimateOf, formatEstimate } from '../../protocol/experiment/verdict.ts';
import { pruners, prunerTitles, weightShare } from '../../protocol/methods/compression.ts';
import type { Compression } from '../../protocol/methods/compression.ts';
import { benchSet, scratch, testWords, type BenchSet } from '../data.ts';
import { python, winnow } from '../processes.ts';
import { costCells, printTable } from '../report.ts';

const EPOCHS = 30;

/** Prints the curve, and what PyTorch makes of the network exported at the default budget. */
function trace(title: string, set: BenchSet, scale: number, ...words: string[]): void {
  const sparse = scratch('sparse.safetensors');
  const data = [...set.words(0), ...testWords(set), '--no-cache'];
  const run = winnow('compress', ...data, ...words, '--json', '-o', sparse);
  const report: Compression = JSON.parse(run.output);
  const { weights, result, denseAccuracy } = report;
  const widths = report.widths.join('-');
  console.log(`${title} (${widths}), ${denseAccuracy}% dense: ${costCells(run).join(', ')}.\n`);
  printTable(
    ['Weights kept', ...Object.values(prunerTitles)],
    [...new Set(report.trials.map(({ budget }) => budget))].map((budget) => [
      weightShare(budget, weights),
      ...pruners.map((pruner) => {
        const own = report.trials.filter(
          (each) => each.pruner === pruner && each.budget === budget,
        );
        return formatEstimate(estimateOf(own.map(({ accuracy }) => accuracy ?? NaN)));
      }),
    ]),
  );
  const loaded = python<typeof result>('networks', 'judge', sparse, set.folder, scale, widths);
  printTable(
    ['The exported file', 'Weights', 'Accuracy'],
    Object.entries({ 'As reported': result, 'In PyTorch': loaded }).map(([name, each]) => [
      name,
      each.kept,
      each.accuracy?.toFixed(2) ?? '–',
    ]),
  );
}

/** Needs python3-torch. */
export function corenet(): void {
  const set = benchSet(scratch('fashion-pixels'));
  const dense = join(set.folder, 'dense.safetensors');
  if (!existsSync(dense)) python('networks', 'fashion', set.folder, EPOCHS);
  const model = ['--model', dense, '--input-scale', '1/255'];
  trace('A PyTorch MLP', set, 1 / 255, ...model);
  trace('The same with lastLayer=8', set, 1 / 255, ...model, '--set', 'lastLayer=8');
  trace('The proxy', set, 1);
}
