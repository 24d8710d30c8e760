import { setImmediate } from 'node:timers/promises';
import type { Job } from '../compute/job.ts';
import { cellText } from '../dataset/cells.ts';
import { columnsWith, needsEmbedding, type Dataset } from '../dataset/dataset.ts';
import { textOfRow } from '../dataset/texts.ts';
import type { Original } from '../features/edited.ts';
import type { Workspace } from '../methods/workspace.ts';
import { remember, type Context } from '../signals/signal.ts';
import { containedTexts } from './contained-texts.ts';
import { contentKeys } from './content.ts';
import { nearTexts } from './near-texts.ts';
import { nearVectors } from './near-vectors.ts';
import { nearPictures } from './pictures/near-pictures.ts';
import { pictureSource } from './pictures/survey.ts';
import { originalContext, pointsOf, type Points } from './points.ts';
import { rankedLinks, type Link } from './similarity.ts';

const STAGE = 'Looking for copies';

/** Every pair that some threshold takes for copies. */
export interface CopyPairs {
  points: Points;
  /** Between points, most similar first. */
  links: Link[];
  /** From a training row to a held-out row whose text it contains, most similar first. */
  contained: Link[];
  /** For rows that share their point: a key that is the same for exact copies. */
  contents: Map<number, string>;
  /** How many pixels each point's picture has, where there are pictures. */
  areas?: Float32Array;
  /** Whether the data is such that near copies cannot be told from neighbours. */
  tooFewDimensions: boolean;
}

type Near = Pick<CopyPairs, 'links' | 'areas' | 'tooFewDimensions'>;

/** Rows with the same picture or text are not copies if the table beside it tells them apart. */
function tableAgrees(dataset: Dataset, a: number, b: number): boolean {
  return columnsWith(dataset, 'features').every(
    (column) => cellText(column, a) === cellText(column, b),
  );
}

async function contentLinks(
  context: Context,
  original: Original,
  points: Points,
): Promise<Pick<Near, 'links' | 'areas'>> {
  const pictures = await pictureSource(context, original);
  if (pictures) return nearPictures(context, pictures, points);
  const columns = columnsWith(original.dataset, 'text');
  if (columns.length === 0) return { links: [] };
  const { members, graph, spread } = points;
  const input = { texts: members.map(([row]) => textOfRow(columns, row) ?? ''), graph, spread };
  return { links: (await context.compute.map(nearTexts, [input], context.job, STAGE))[0] };
}

/** Text and pictures are judged as such; numbers and given vectors by their distances. */
async function nearLinks(context: Context, original: Original, points: Points): Promise<Near> {
  const [{ matrix, graph, spread, members }, { dataset }] = [points, original];
  if (members.length < 2) return { links: [], tooFewDimensions: false };
  const { links, areas } = await contentLinks(context, original, points);
  const agreeing = links.filter(([a, b]) => tableAgrees(dataset, members[a][0], members[b][0]));
  const close = needsEmbedding(dataset)
    ? { links: [], tooFewDimensions: false }
    : await context.compute.run(nearVectors, { matrix, graph, spread }, context.job);
  const tooFewDimensions = close.tooFewDimensions && !areas;
  return { links: rankedLinks([...agreeing, ...close.links]), areas, tooFewDimensions };
}

async function repeatedContents(
  dataset: Dataset,
  { members }: Points,
  job: Job,
): Promise<Map<number, string>> {
  const [contentOf, contents] = [contentKeys(dataset), new Map<number, string>()];
  for (const [point, rows] of members.entries()) {
    for (const row of rows.length > 1 ? rows : []) {
      if (contents.size % 256 === 0) await setImmediate();
      if (contents.size % 16 === 0) job.progress(STAGE, point / members.length);
      contents.set(row, await contentOf(row));
    }
  }
  return contents;
}

/** Depends on no label, edit or threshold, so it is found once for an open dataset. */
export function copyPairs(workspace: Workspace, seed: number, job: Job): Promise<CopyPairs> {
  const [context, { original }] = [originalContext(workspace, seed, job), workspace.edited];
  const { dataset, features } = original;
  return remember(context, { name: 'copy-pairs', uses: [], memoryOnly: true }, async () => {
    const points = await pointsOf(workspace, seed, job);
    const near = await nearLinks(context, original, points);
    // A caption does not make two pictures the same.
    const contained = near.areas ? [] : await containedTexts(context, dataset, features.rows);
    return { ...near, points, contained, contents: await repeatedContents(dataset, points, job) };
  });
}
