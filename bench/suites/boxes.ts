import type { LabelSets } from '../../protocol/dataset/tasks.ts';
import { formatCount, percent } from '../../protocol/words.ts';
import type * as Labels from '../../worker/audit/labels.ts';
import type * as Library from '../../worker/index.ts';
import { pastedCifar, swapsFound, unpackedVoc, writeSwapped } from '../box-sets.ts';
import type { BoxSet, SwapsFound } from '../box-sets.ts';
import { built } from '../built.ts';
import { cifar10 } from '../cifar10.ts';
import { scratch } from '../data.ts';
import { printTable } from '../report.ts';

const SWAPPED_SHARE = 0.1;
const SEEDS = [1, 2, 3];

async function boxSets(): Promise<[string, BoxSet][]> {
  const [bccd, cifar] = [process.env.BCCD_VOC, cifar10()];
  const sets: [string, BoxSet][] = [];
  if (bccd) sets.push(['BCCD', unpackedVoc(bccd, scratch('bccd'))]);
  if (cifar) sets.push(['Pasted CIFAR-10', await pastedCifar(cifar, scratch('pasted-cifar'))]);
  return sets;
}

async function swapCells(set: BoxSet, encoder: string | undefined): Promise<string[]> {
  const { Job, openDataset } = await built<typeof Library>('index');
  const { auditLabels } = await built<typeof Labels>('audit/labels');
  const results: SwapsFound[] = [];
  let clean: LabelSets | undefined;
  for (const seed of [0, ...SEEDS]) {
    writeSwapped(set, seed && SWAPPED_SHARE, seed);
    const curation = await openDataset(set.folder, { encoder });
    const { issues } = await auditLabels(curation.workspace, {}, new Job());
    clean ??= curation.summary.values as LabelSets;
    results.push(swapsFound(clean, curation.summary, issues));
    curation.close();
  }
  const [unswapped, ...others] = results;
  const sum = (name: keyof SwapsFound): number => others.reduce((all, own) => all + own[name], 0);
  const share = (part: keyof SwapsFound, whole: keyof SwapsFound): string =>
    sum(whole) > 0 ? percent(sum(part) / sum(whole)) : '–';
  return [
    share('found', 'swapped'),
    share('found', 'flagged'),
    share('restored', 'found'),
    `${unswapped.flagged} of ${formatCount(unswapped.boxes)}`,
  ];
}

/** How many of the boxes that were given another class the audit finds. */
export async function swappedBoxes(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, set] of await boxSets()) {
    for (const encoder of [undefined, 'auto'])
      rows.push([
        name,
        encoder ? '`--encoder auto`' : 'Built in',
        ...(await swapCells(set, encoder)),
      ]);
  }
  printTable(
    ['Set', 'Features', 'Swaps found', 'Precision', 'Right class suggested', 'Flagged when clean'],
    rows,
  );
}
