/** A run from a recorder's folder. It holds a byte or two for each row and epoch, and no predictions. */
import { InputError } from '../../../protocol/errors.ts';
import { counted, listed } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { MANIFEST, partFiles } from '../../formats/recording/folder.ts';
import type { PartFile, RunFolder } from '../../formats/recording/folder.ts';
import type { Manifest } from '../../formats/recording/manifest.ts';
import { readLogged, readOutline, type Outline } from '../../formats/recording/part.ts';
import { completeEpochs, type RecordedEpoch, type RecordedRun } from './run.ts';

type Outlined = Outline & { part: PartFile };

/** With fewer rows than this share in an epoch, a process that wrote nothing is missed. */
const WHOLE_SHARE = 0.95;

function epochOf(outlines: Outlined[], rowCount: number): RecordedEpoch {
  const parts = outlines.map(({ part }) => part);
  const Numbers =
    parts.length < 2 ** 8 ? Uint8Array : parts.length < 2 ** 16 ? Uint16Array : Uint32Array;
  /** For each row, the last part that has it, counted from 1. */
  const holders = new Numbers(rowCount);
  let size = 0;
  outlines.forEach(({ rows }, place) => {
    for (let at = 0; at < rows.length; at++) {
      if (holders[rows[at]] === 0) size++;
      holders[rows[at]] = place + 1;
    }
  });
  return epochIn(parts, holders, size);
}

/** Apart from `epochOf`, so that these closures do not keep the outlines alive. */
function epochIn(parts: PartFile[], holders: ArrayLike<number>, size: number): RecordedEpoch {
  return {
    epoch: parts[0].epoch,
    size,
    async *blocks() {
      for (const part of parts.toReversed()) yield readLogged(part);
    },
    blockOf: async (row) =>
      holders[row] > 0 ? readLogged(parts[holders[row] - 1], row) : undefined,
  };
}

function rankWarnings(run: RecordedRun, { processes }: Manifest, parts: PartFile[]): string[] {
  const ranks = new Set(parts.map(({ rank }) => rank));
  const isWhole = run.epochs.some(({ size }) => size >= WHOLE_SHARE * run.rowCount);
  if (isWhole || ranks.size >= processes) return [];
  return [
    `${run.name}: it has the parts of only ${ranks.size} of its ${counted(processes, 'process', 'processes')} (rank ${listed([...ranks].map(String))}), so each epoch lacks rows. If the others wrote to another machine's disk, copy their parts into this folder.`,
  ];
}

export async function readFolderRun(
  folder: RunFolder,
  manifest: Manifest,
  job: Job,
): Promise<RecordedRun> {
  const [{ name }, { rows: rowCount }, parts] = [folder, manifest, partFiles(folder)];
  const [predicted, lost]: RecordedEpoch[][] = [[], []];
  const [labels, isLogged] = [new Int32Array(rowCount).fill(-1), new Uint8Array(rowCount)];
  let [outputs, outlines] = [0, [] as Outlined[]];
  for (const [at, part] of parts.entries()) {
    job.progress(`Reading ${name}`, at / parts.length);
    const outline = await readOutline(part, rowCount);
    const { rows, labels: given, classCount } = outline;
    if (classCount > 0 && (outputs ||= classCount) !== classCount) {
      throw new InputError(
        `${part.file}: it has ${classCount} classes, but the parts before it have ${outputs}. They are of different runs.`,
      );
    }
    for (let each = 0; each < rows.length; each++) {
      isLogged[rows[each]] = 1;
      if (given && given[each] >= 0) labels[rows[each]] = given[each];
    }
    outlines.push({ ...outline, part });
    if (parts[at + 1]?.epoch === part.epoch) continue;
    const withLogits = outlines.filter((each) => each.classCount > 0);
    if (withLogits.length > 0) predicted.push(epochOf(withLogits, rowCount));
    else lost.push(epochOf(outlines, rowCount));
    outlines = [];
  }

  const outputNames = manifest.classes ?? undefined;
  if (outputNames && outputs > 0 && outputNames.length !== outputs) {
    throw new InputError(
      `${name}/${MANIFEST}: it names ${counted(outputNames.length, 'class', 'classes')}, but the model has ${outputs}.`,
    );
  }
  const run: RecordedRun = {
    name,
    rowCount,
    outputs,
    outputNames,
    labels: labels.some((label) => label >= 0) ? labels : undefined,
    isLogged,
    ...completeEpochs(name, outputs > 0 ? predicted : lost),
  };
  if (outputs > 0 && lost.length > 0) {
    run.warnings.push(
      `${name}: ${counted(lost.length, 'epoch has', 'epochs have')} losses but no logits. Only the ${counted(predicted.length, 'epoch')} with logits can be used.`,
    );
  }
  run.warnings.push(...rankWarnings(run, manifest, parts));
  return run;
}
