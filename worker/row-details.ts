import type { Neighbour, RowDetail } from '../protocol/dataset/dataset.ts';
import { UsageError } from '../protocol/errors.ts';
import { nearestTo } from './compute/nearest.ts';
import { countAtMost } from './compute/order.ts';
import { boxesIn, boxesOf } from './dataset/boxes/box-edits.ts';
import { boxAt } from './dataset/boxes/boxes.ts';
import { columnsWith, pictureColumn, type Dataset } from './dataset/dataset.ts';
import type { SourceColumn } from './dataset/sources/piece.ts';
import { readableText } from './dataset/texts.ts';
import { thumbnail } from './features/images/decode.ts';
import { loadPicture } from './features/load-picture.ts';
import type { Pool } from './features/pool.ts';

/** A picture with boxes is shown larger, since what they hold is small. */
const sizes = {
  brief: { columns: 8, characters: 400, side: 160, boxedSide: 280 },
  full: { columns: 60, characters: 20_000, side: 720, boxedSide: 1280 },
};
const NEIGHBOURS = 12;

/** The columns that best tell a curator which row this is. The label is shown apart from them. */
export function shownColumns(dataset: Dataset, full = false): SourceColumn[] {
  const roles = ['text', 'image', 'id', 'group', 'ignore', 'features', 'vector'] as const;
  const ordered = [...roles, ...(full ? (['score'] as const) : [])].flatMap((role) =>
    columnsWith(dataset, role),
  );
  const pictures = pictureColumn(dataset);
  const isShown = (column: SourceColumn): boolean =>
    column.kind === 'vector'
      ? column !== pictures && (full || ordered.length === 1)
      : column.kind !== 'image' || column.values.some(Boolean);
  const cells = ordered.filter(isShown);
  // Text says more than the numbers that were made from it.
  const hasText = columnsWith(dataset, 'text').length > 0;
  const told =
    hasText && !full ? cells.filter((column) => dataset.roles.get(column) !== 'vector') : cells;
  return told.slice(0, sizes[full ? 'full' : 'brief'].columns);
}

export function rowDetails(dataset: Dataset, rows: number[], full: boolean): Promise<RowDetail[]> {
  const beyond = rows.find((row) => row >= dataset.sources.rowCount);
  if (beyond !== undefined) throw new UsageError(`There is no row ${beyond}.`);
  const [columns, pictures] = [shownColumns(dataset, full), pictureColumn(dataset)];
  const boxes = boxesOf(dataset);
  const { characters, side, boxedSide } = sizes[full ? 'full' : 'brief'];
  const pictureOf = async (row: number): Promise<Uint8Array | null> =>
    pictures ? thumbnail(await loadPicture(pictures, row), boxes ? boxedSide : side) : null;
  return Promise.all(
    rows.map(async (row) => ({
      row,
      cells: columns.map(
        (column) =>
          [column.name, readableText(column, row).slice(0, characters)] as [string, string],
      ),
      // Why a picture is broken is said among the unusable rows.
      picture: await pictureOf(row).catch(() => null),
      ...(boxes && { boxes: boxesIn(boxes, row).map((box) => boxAt(boxes, box)) }),
    })),
  );
}

/** The training rows nearest to a row in feature space; none for a row outside the pool. */
export function neighboursOf({ sourceRows, features }: Pool, row: number): Neighbour[] {
  const own = countAtMost(sourceRows, row) - 1;
  if (sourceRows[own] !== row) return [];
  return nearestTo(features.view, own, NEIGHBOURS).map((near) => ({
    ...near,
    row: sourceRows[near.row],
  }));
}
