/** Which rows are copies of which. The audit, Review and the steps all start from this. */
import { THRESHOLDS } from '../../protocol/audit/audit.ts';
import type { Job } from '../compute/job.ts';
import { joinRows, positions } from '../compute/order.ts';
import { columnsWith, needsEmbedding, type Dataset } from '../dataset/dataset.ts';
import { requireRoomIn } from '../methods/room.ts';
import type { Workspace } from '../methods/workspace.ts';
import { remember, type Context } from '../signals/signal.ts';
import { containedTexts } from './contained-texts.ts';
import { firstExact } from './content.ts';
import { linkGraph, packLinks, type LinkGraph, type PackedLinks } from './link-graph.ts';
import { measuredAlike } from './measured-alike.ts';
import { HIGHEST_LOOSE, nearTexts } from './near-texts.ts';
import { nearVectors } from './near-vectors.ts';
import { nearPictures } from './pictures/near-pictures.ts';
import { pictureSource } from './pictures/survey.ts';
import { distanceBetween, originalContext, pointsOf, type Points } from './points.ts';
import { NEARLY_EXACT, similarityOf, type Link } from './similarity.ts';
import { textComparer, textsOf, tableAgrees } from './texts/rows.ts';
import { textLinks, type TextLinks } from './texts/text-links.ts';

const STAGE = 'Looking for copies';

/** All by source row, of every split. It depends on no class, edit or threshold. */
export interface CopyLinks {
  /** The first row with the same inputs, which may be itself. */
  exact: Int32Array;
  /** The first row with the same letters, or else features. That row is the point of them all. */
  points: Int32Array;
  /** Between points. */
  graph: LinkGraph;
  /** The similarity of two points of a crowd, which the search may not have compared. */
  compare?(a: number, b: number): number;
  /** How many pixels each point's picture has, where there are pictures. */
  areas?: Float32Array;
  /** Whether the data is such that near copies cannot be told from neighbours. */
  tooFewDimensions: boolean;
}

type Found = Omit<CopyLinks, 'exact' | 'graph'> & { links: PackedLinks };

function once<Value>(context: Context, name: string, make: () => Promise<Value>): Promise<Value> {
  return remember(context, { name, uses: [], memoryOnly: true }, make);
}

function lettersLinks(context: Context, rows: Int32Array): Promise<TextLinks> {
  return once(context, 'text-links', () => textLinks(context, textsOf(context.dataset, rows)));
}

async function byLetters(context: Context, rows: Int32Array): Promise<Found> {
  const { firsts, links, stock } = await lettersLinks(context, rows);
  const points = positions(context.dataset.sources.rowCount);
  rows.forEach((row, at) => (points[row] = firsts[at]));
  return { points, links, compare: textComparer(context.dataset, stock), tooFewDimensions: false };
}

/** Links between `Points` as links between their first rows, where the table beside them agrees. */
function agreeing(dataset: Dataset, { members }: Points, links: Link[]): Link[] {
  return links
    .map(([a, b, similarity]): Link => [members[a][0], members[b][0], similarity])
    .filter(([a, b]) => tableAgrees(dataset, a, b));
}

async function looseLinks(context: Context, rows: Int32Array, cloud: Points): Promise<Link[]> {
  const [{ dataset, compute, job }, { members, graph, spread }] = [context, cloud];
  const [{ textOf }, { stock }] = [textsOf(dataset, rows), await lettersLinks(context, rows)];
  const input = { texts: members.map(([row]) => textOf(row)), stock, graph, spread };
  const [links] = await compute.map(nearTexts, [input], job, STAGE);
  return agreeing(dataset, cloud, links);
}

/** With the links moved from any rows to their points. */
function withLinks(found: Found, ...more: PackedLinks[]): Found {
  const moved = joinRows(more).map((value, at) => (at % 3 < 2 ? found.points[value] : value));
  return { ...found, links: joinRows([found.links, moved]) };
}

async function byLettersAndMeaning(
  context: Context,
  rows: Int32Array,
  cloud: Points,
): Promise<Found> {
  // An encoder reads only the start of a long text, so equal features do not make a copy.
  const twins = cloud.members.flatMap(([first, ...others]) =>
    others.map((row): Link => [first, row, HIGHEST_LOOSE]),
  );
  const loose = packLinks(twins.concat(await looseLinks(context, rows, cloud)));
  return withLinks(await byLetters(context, rows), loose);
}

/** Pictures and text are judged as such; numbers and given vectors by their distances. */
async function byFeatures(context: Context, workspace: Workspace, cloud: Points): Promise<Found> {
  const [{ dataset, compute, job }, { original }] = [context, workspace.edited];
  const [{ matrix, graph, spread, members }, { rows }] = [cloud, original.features];
  const [points, places] = [0, 1].map(() => positions(dataset.sources.rowCount));
  members.forEach((some, place) => {
    for (const row of some) [points[row], places[row]] = [some[0], place];
  });
  let found: Found = { points, links: new Int32Array(), tooFewDimensions: false };
  if (members.length < 2) return found;

  const pictures = await pictureSource(context, original);
  if (pictures) {
    const { links, areas } = await nearPictures(context, pictures, cloud);
    found = withLinks(found, packLinks(agreeing(dataset, cloud, links)));
    found.areas = new Float32Array(points.length).map((_, row) => areas[places[row]]);
  } else if (columnsWith(dataset, 'text').length > 0) {
    const { firsts, links } = await lettersLinks(context, rows);
    const same = Array.from(rows, (row, at): Link => [firsts[at], row, NEARLY_EXACT]);
    const loose = await looseLinks(context, rows, cloud);
    found = withLinks(found, packLinks(same.filter(([a, b]) => a !== b).concat(loose)), links);
  }
  if (needsEmbedding(dataset)) return found;

  const close = await compute.run(nearVectors, { matrix, graph, spread }, job);
  const agrees = measuredAlike(dataset);
  const links = close.links
    .filter(([a, b]) => agrees(members[a], members[b]))
    .map(([a, b, alike]): Link => [members[a][0], members[b][0], alike]);
  const compare = (a: number, b: number): number => {
    const limit = Math.min(close.limits[places[a]], close.limits[places[b]]);
    return similarityOf(distanceBetween(matrix, places[a], places[b]), limit);
  };
  const tooFewDimensions = close.tooFewDimensions && !pictures;
  return { ...withLinks(found, packLinks(links)), compare, tooFewDimensions };
}

/**
 * Found once for an open dataset. `lowest` is the least threshold that it has to serve: from the
 * default up, text needs no embeddings, and then has the very links that it has with them.
 */
export function copyLinks(
  workspace: Workspace,
  { seed, lowest }: { seed: number; lowest: number },
  job: Job,
): Promise<CopyLinks> {
  const [context, { rows }] = [
    originalContext(workspace, seed, job),
    workspace.edited.original.features,
  ];
  const isText = needsEmbedding(context.dataset) === 'text';
  const readsFeatures = !isText || lowest < THRESHOLDS.default;
  const search = async (): Promise<Found> => {
    if (!readsFeatures) return byLetters(context, rows);
    requireRoomIn(workspace, { title: 'the search for copies' });
    const cloud = await pointsOf(workspace, seed, job);
    return isText
      ? byLettersAndMeaning(context, rows, cloud)
      : byFeatures(context, workspace, cloud);
  };
  return once(context, `copy-links ${readsFeatures}`, async () => {
    const { links, ...found } = await search();
    const [graph, exact] = await Promise.all([
      context.compute.run(linkGraph, { links, rowCount: found.points.length }, job),
      firstExact(context.dataset, found.points, job),
    ]);
    return { ...found, graph, exact };
  });
}

/** From a training row to a held-out row whose text it contains, most similar first. */
export function containedLinks(workspace: Workspace, copies: CopyLinks, job: Job): Promise<Link[]> {
  const context = originalContext(workspace, 0, job);
  const { dataset, features } = workspace.edited.original;
  // A caption does not make two pictures the same.
  if (copies.areas) return Promise.resolve([]);
  return once(context, 'contained-texts', () => containedTexts(context, dataset, features.rows));
}
