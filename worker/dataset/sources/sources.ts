import { basename, resolve } from 'node:path';
import {
  splits,
  type Candidates,
  type OpenOptions,
  type Role,
} from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Table } from '../../formats/table.ts';
import type { Boxes } from '../boxes/boxes.ts';
import { describeColumn } from '../cells.ts';
import type { Annotated } from '../layouts/annotated.ts';
import { isProse } from '../roles/guess-inputs.ts';
import type { Fingerprinter } from './fingerprints.ts';
import { findInputs } from './inputs.ts';
import { join } from './join.ts';
import { takeLabelNames, type LabelNames } from './label-names.ts';
import { meetingName, weightOf, type Piece, type SourceColumn } from './piece.ts';
import { readPieces } from './read-pieces.ts';
import { besideRecording, readRecording, type RecordedPiece } from './recordings.ts';
import { splitNamed } from './splits.ts';
import { stack, stackShards } from './stack.ts';

/** The files of one dataset as one table: training rows first, then validation, then test. */
export interface Sources {
  name: string;
  isSample?: boolean;
  files: Fingerprinter[];
  rowCount: number;
  /** Names are distinct. */
  columns: SourceColumn[];
  /** The column that says which file each row came from, where the files were splits. */
  splitColumn: SourceColumn | undefined;
  /** The tables whose rows these are, one after another; undefined once rows are unnested. */
  stack: Table[] | undefined;
  /** For a detection dataset, whose label column then holds each picture's `spellBoxes`. */
  boxes?: Boxes;
  /** With `boxes`: the files that they came from, for an export in the same layout. */
  annotated?: Annotated;
  /** Whether the files hold boxes beside other labels, which only the task `detection` reads. */
  hasUnreadBoxes?: boolean;
  /** What a file beside the data calls the labels that the data gives as numbers. */
  labelNames?: LabelNames;
  /** Where the files' records hold several responses each. */
  candidates?: Candidates;
  /** Once those have a row each: their text, their verdicts, and the roles that need no guess. */
  unnested?: { response: SourceColumn; verdict?: SourceColumn; roles: Map<SourceColumn, Role> };
  warnings: string[];
}

/** `np.savez(file, x, y, x_test, y_test)`: unnamed arrays of two lengths, in like shapes. */
function withUnnamedTest(pieces: Piece[], warnings: string[]): Piece[] {
  const [first, second] = [pieces.slice(0, pieces.length / 2), pieces.slice(pieces.length / 2)];
  const shapes = (half: Piece[]): string =>
    half
      .map(
        ({ columns, rowCount }) => `${describeColumn(columns[0])} ${rowCount / half[0].rowCount}`,
      )
      .join();
  const unnamed =
    pieces.length >= 4 && pieces.every(({ isPart, file }) => isPart && /\barr_\d+$/.test(file));
  if (!unnamed || shapes(first) !== shapes(second) || second[0].rowCount >= first[0].rowCount)
    return pieces;
  warnings.push(`${second[0].file} and those after it are taken as the test split.`);
  return [
    ...first,
    ...second.map((piece): Piece => ({ ...piece, split: 'test', splitGiven: true })),
  ];
}

/** A name such as test.csv marks a split only beside training data with the same columns. */
function bySplit(pieces: Piece[]): Piece[][] {
  const groups = splits.map((split) =>
    pieces.filter((piece) => (piece.split ?? 'train') === split),
  );
  const trained = new Set(groups[0].flatMap(({ columns }) => columns.map(meetingName)));
  const mirrors = ({ splitGiven, columns }: Piece): boolean =>
    splitGiven || columns.some((column) => trained.has(meetingName(column)));
  const bothNamed = groups[0].some(({ split }) => split === 'train');
  const heldOut = groups.slice(1).flat();
  return groups[0].length > 0 && (bothNamed || heldOut.some(mirrors)) ? groups : [pieces];
}

function splitColumnOf(parts: (Piece | undefined)[], whole: Piece): SourceColumn {
  const values = splits.flatMap((split, at) =>
    new Array<string>(parts[at]?.rowCount ?? 0).fill(split),
  );
  let name = 'split';
  while (whole.columns.some((column) => column.name === name)) name = `file ${name}`;
  return {
    kind: 'text',
    name,
    values,
    file: whole.file,
    alone: false,
    named: true,
    fromLabelsFile: false,
  };
}

function requireSharedColumns([train, ...heldOut]: Piece[], whole: Piece): void {
  const apart = heldOut.reduce((sum, { columns }) => sum + columns.length, train.columns.length);
  if (heldOut.length === 0 || whole.columns.length < apart) return;
  // Text is comparable under any name.
  if ([train, ...heldOut].every(({ columns }) => columns.some(isProse))) return;
  throw new InputError(
    `${heldOut[0].file} has no column in common with ${train.file}, so it cannot be its ${heldOut[0].split} split.`,
  );
}

export async function readSources(
  paths: string[],
  options: OpenOptions,
  job: Job,
): Promise<Sources> {
  const inputs = await findInputs(paths, options, job);
  const { warnings } = inputs;
  const pieces = await readPieces(inputs, options, job, warnings);
  const labelNames = takeLabelNames(pieces);
  const [isAlone, recordings] = [pieces.length === 0, [] as RecordedPiece[]];
  for (const recording of inputs.recordings)
    recordings.push(await readRecording(recording, isAlone, job, warnings));
  // Where each split has a recording of its own, they are joined and stacked as files are.
  if (isAlone || recordings.some(({ splitGiven }) => splitGiven))
    pieces.push(...recordings.splice(0));
  const idNames = (options.roles ?? [])
    .filter(({ role }) => role === 'id')
    .map(({ column }) => column);

  const groups = bySplit(withUnnamedTest(pieces, warnings));
  const parts = groups.map((group) =>
    group.length > 0 ? join(stackShards(group), idNames, warnings) : undefined,
  );
  const present = parts.filter((part) => part !== undefined);
  const whole = stack(present);
  requireSharedColumns(present, whole);
  const { boxes, annotated } = inputs.detection ?? {};
  if (annotated && annotated.pictures.length !== whole.rowCount) {
    throw new InputError(
      `${inputs.files[0]?.source.file ?? whole.file}: its rows are not the ${counted(annotated.pictures.length, 'annotated picture')}, so it cannot be part of this dataset.`,
    );
  }
  const splitColumn = present.length > 1 ? splitColumnOf(parts, whole) : undefined;
  for (const part of present.slice(1)) {
    if (!part.splitGiven && splitNamed(part.file)) {
      warnings.push(
        `${part.file} is taken as the ${part.split} split: its ${counted(part.rowCount, 'row')} follow the training rows, and are never selected.`,
      );
    }
  }

  const heaviest = groups[0].reduce((best, piece) =>
    weightOf(piece) > weightOf(best) ? piece : best,
  );
  const { columns } = recordings.reduce(
    (rows: Piece, recording) => besideRecording(rows, recording, warnings),
    { ...whole, columns: whole.columns.concat(splitColumn ?? []) },
  );
  return {
    name: paths.length === 1 ? basename(resolve(paths[0])) : heaviest.file,
    files: inputs.fingerprints,
    rowCount: whole.rowCount,
    columns,
    splitColumn,
    stack: whole.stack,
    boxes,
    annotated,
    hasUnreadBoxes: inputs.hasUnreadBoxes,
    labelNames,
    warnings: [...new Set(warnings)],
  };
}
