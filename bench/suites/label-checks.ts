/** The checks of numbers and of sets, against cleanlab's on the same features. */
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { percent } from '../../protocol/words.ts';
import { encodeNpy } from '../../worker/formats/npy-write.ts';
import { built } from '../built.ts';
import { python } from '../processes.ts';
import { printTable } from '../report.ts';
import { corruptions, taskSet, taskSetNames, type SetTask, type TaskSet } from '../task-sets.ts';

type Mark = Record<
  'flagged' | 'auroc' | 'averagePrecision' | 'precision' | 'recall' | 'f1',
  number
>;
type Time = { seconds: number; processor: number };

/** cleanlab's default model comes first. */
const peers: Record<SetTask, Record<string, string>> = {
  regression: { linear: 'cleanlab', boosting: 'cleanlab, gradient boosting' },
  'multi-label': { logistic: 'cleanlab' },
};
/** With gradient boosting cleanlab takes up to minutes, so it meets one corruption, and is timed on one set. */
const BOOSTING = { kind: 'swapped', timed: 'diamonds' };

const { openDataset } = await built<typeof import('../../worker/curation.ts')>('curation');
const { Job } = await built<typeof import('../../worker/compute/job.ts')>('compute/job');
const { proxyLabelNoise } =
  await built<typeof import('../../worker/signals/label-checks.ts')>('signals/label-checks');

function verdictsPath({ folder }: TaskSet, check: string, kind: string): string {
  return join(folder, `${check}-${kind}.npy`);
}

function runCleanlab(set: TaskSet, model: string, kind: string): Time {
  const path = verdictsPath(set, `cleanlab-${model}`, kind);
  return python('label_checks', 'cleanlab', model, set.folder, kind, path);
}

/** From cold, on new threads. As for cleanlab, the time leaves out loading the data. */
async function runWinnow(set: TaskSet, kind: string): Promise<Time & { evidence: string }> {
  const curation = await openDataset(join(set.folder, 'x.npy'), {
    labelsFile: join(set.folder, `y-${kind}.jsonl`),
    roles: [{ column: 'label', role: 'label' }],
    task: set.task,
    cache: false,
  });
  const { services, edited } = curation.workspace;
  const [started, used] = [performance.now(), process.cpuUsage()];
  const noise = await proxyLabelNoise({
    ...services,
    pool: edited.training,
    seed: 0,
    job: new Job(),
  });
  const [seconds, { user, system }] = [
    (performance.now() - started) / 1000,
    process.cpuUsage(used),
  ];
  curation.close();
  const verdicts = new Float32Array(2 * edited.training.size);
  noise?.wrong.forEach((chance, row) => verdicts.set([chance, Number(chance > 0.5)], 2 * row));
  writeFileSync(verdictsPath(set, 'winnow', kind), encodeNpy(verdicts, [edited.training.size, 2]));
  return { seconds, processor: (user + system) / 1e6, evidence: noise?.evidence ?? 'none' };
}

function markCells({ auroc, averagePrecision, precision, recall, f1 }: Mark): string[] {
  return [auroc, averagePrecision, precision, recall, f1].map((value) => value.toFixed(3));
}

/** cleanlab's verdicts are kept with the data, and made only where they are missing. */
export async function labelChecks(): Promise<void> {
  const [corrupted, clean]: string[][][] = [[], []];
  for (const set of Object.values(taskSetNames).flat().map(taskSet)) {
    const runs: { kind: string; title: string; path: string }[] = [];
    for (const kind of [...corruptions[set.task], 'clean']) {
      const { evidence } = await runWinnow(set, kind);
      runs.push({ kind, title: `Winnow (${evidence})`, path: verdictsPath(set, 'winnow', kind) });
      for (const [model, title] of Object.entries(peers[set.task])) {
        if (model === 'boosting' && kind !== BOOSTING.kind) continue;
        const path = verdictsPath(set, `cleanlab-${model}`, kind);
        if (!existsSync(path)) runCleanlab(set, model, kind);
        runs.push({ kind, title, path });
      }
    }
    const marks = python<Mark[]>(
      'label_checks',
      'judge',
      set.folder,
      ...runs.flatMap(({ kind, path }) => [kind, path]),
    );
    runs.forEach(({ kind, title }, at) => {
      if (kind !== 'clean') corrupted.push([set.name, kind, title, ...markCells(marks[at])]);
    });
    const ofClean = marks.filter((_, at) => runs[at].kind === 'clean');
    clean.push([set.name, ...ofClean.map(({ flagged }) => percent(flagged, 2))]);
  }
  printTable(
    ['Set', 'Corruption', 'Check', 'AUROC', 'Average precision', 'Precision', 'Recall', 'F1'],
    corrupted,
  );
  printTable(['Rows flagged without corruption', 'Winnow', 'cleanlab'], clean);
}

export async function labelCheckTimes(): Promise<void> {
  const cell = ({ seconds, processor }: Time): string =>
    `${seconds.toFixed(1)} s (${processor.toFixed(1)} s)`;
  const rows: string[][] = [];
  for (const set of Object.values(taskSetNames).flat().map(taskSet)) {
    const ours = await runWinnow(set, BOOSTING.kind);
    for (const [model, title] of Object.entries(peers[set.task])) {
      if (model === 'boosting' && set.name !== BOOSTING.timed) continue;
      const peer = runCleanlab(set, model, BOOSTING.kind);
      const speed = `${(peer.seconds / ours.seconds).toFixed(1)} ×`;
      rows.push([set.name, title, cell(ours), cell(peer), speed]);
    }
  }
  printTable(['Set', 'Peer', 'Winnow (processor time)', 'Peer (processor time)', 'Speed'], rows);
}
