/** A recorder's folder as one of a dataset's sources, to which it gives its embeddings. */
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import {
  NOT_RECORDED,
  readEmbeddings,
  readRecordedLabels,
} from '../../formats/recording/embeddings.ts';
import type { RecordingFolder } from '../../formats/recording/folder.ts';
import { readManifest } from '../../formats/recording/manifest.ts';
import type { Column, VectorColumn } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import { beside } from './join.ts';
import { pieceOf, type Origin, type Piece } from './piece.ts';
import { contradictsLabels } from './recorded-labels.ts';
import { readSplits, splitCalled } from './splits.ts';

export interface RecordedPiece extends Piece {
  /** What the run was trained towards, if it logged that. */
  labels: Column | undefined;
}

/** The embeddings, and `withLabels` the recorded labels too. */
export async function readRecording(
  { name: file, runs, ...origin }: RecordingFolder & Origin,
  withLabels: boolean,
  job: Job,
  warnings: string[],
): Promise<RecordedPiece> {
  for (const run of runs) {
    const manifest = await readManifest(run);
    const embeddings = await readEmbeddings(run, manifest, job);
    if (!embeddings) continue;
    const labels = await readRecordedLabels(run, manifest, job);
    // The spaces of two seeds have nothing in common, so they cannot be averaged.
    if (runs.length > 1)
      warnings.push(`${file} holds ${runs.length} runs. The embeddings are those of ${run.name}.`);
    const columns = withLabels && labels ? [embeddings, labels] : [embeddings];
    const table = { file, rowCount: manifest.rows, columns, named: true, warnings: [] };
    const piece = pieceOf(table, origin);
    piece.columns[0].fromRecording = true;
    return { ...piece, labels };
  }
  throw new InputError(
    `${file} is a recorded training run without embeddings, so it has no features to give. Open the data that it was trained on, and give the run with --dynamics.`,
  );
}

/** For each row, its position among the training rows, or -1. Roles have not been given yet. */
function trainingPositions({ columns, rowCount }: Piece): Int32Array[] {
  return columns
    .filter((column) => column.kind === 'text' && splitCalled(cellText(column, 0)))
    .map((column) => {
      let count = 0;
      return Int32Array.from(readSplits(column, rowCount), (split) => (split === 0 ? count++ : -1));
    });
}

/** Sets a recording of all the rows, or of the training rows, beside them. */
export function besideRecording(whole: Piece, recording: RecordedPiece, warnings: string[]): Piece {
  const { file, rowCount, labels } = recording;
  const sizeOf = (rows: Int32Array): number => rows.filter((row) => row >= 0).length;
  const splittings = rowCount === whole.rowCount ? [] : trainingPositions(whole);
  const rows = splittings.find((each) => sizeOf(each) === rowCount);
  if (!rows && rowCount !== whole.rowCount) {
    const training = splittings
      .slice(-1)
      .map((each) => `, ${formatCount(sizeOf(each))} of them for training`);
    throw new InputError(
      `${file} was recorded on ${counted(rowCount, 'row')}, but ${whole.file} has ${formatCount(whole.rowCount)}${training.join()}. A recording needs the rows that it was trained on, in the same order.`,
    );
  }
  if (labels && contradictsLabels(whole, labels, rows)) {
    warnings.push(
      `No column of ${whole.file} agrees with the labels recorded in ${file}. If the rows have been sorted or shuffled since training, the embeddings belong to other rows.`,
    );
  }
  const joined = beside(whole, recording, rows);
  if (!rows) return joined;
  const { faults } = joined.columns.at(-1) as VectorColumn;
  rows.forEach((row, at) => row < 0 && faults?.set(at, NOT_RECORDED));
  warnings.push(
    `${file} covers only the training rows. The ${counted(whole.rowCount - rowCount, 'held-out row')} have no embedding, and cannot be used while the embeddings are the features.`,
  );
  return joined;
}
