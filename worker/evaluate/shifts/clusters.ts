/** Groups of rows that are alike in their features, named by what they hold. */
import { groupRows, positions } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { columnsWith } from '../../dataset/dataset.ts';
import { spokenText } from '../../dataset/texts.ts';
import { kMeans } from '../../signals/k-means.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';
import { slicingOf, type Slicing } from '../slices/slicing.ts';
import { byName, type Facet } from './facet.ts';

const MOST_CLUSTERS = 20;
const FEWEST_ROWS_EACH = 50;
/** A class names a cluster if it has this share of the cluster's rows, and two do between them. */
const MAIN_SHARE = 0.6;
const [SAMPLED_TEXTS, SAMPLED_CHARACTERS, KEYWORDS] = [200, 1000, 3];

/** For each cluster, the words that most set its texts apart from the others'. */
function keywordsOf({ dataset }: Context, members: Int32Array[]): string[][] {
  const [columns, random] = [columnsWith(dataset, 'text'), new Random(0)];
  const overall = new Map<string, number>();
  const shares = members.map((rows) => {
    const [own, sample] = [new Map<string, number>(), random.sample(rows, SAMPLED_TEXTS)];
    for (const row of sample) {
      const text = spokenText(columns, row).slice(0, SAMPLED_CHARACTERS).toLowerCase();
      for (const word of new Set(text.match(/(?<!\p{L})\p{L}{3,16}(?!\p{L})/gu))) {
        own.set(word, (own.get(word) ?? 0) + 1 / sample.length);
        overall.set(word, (overall.get(word) ?? 0) + 1 / sample.length / members.length);
      }
    }
    return own;
  });
  return shares.map((own) =>
    Array.from(own, ([word, share]) => ({
      word,
      weight: share * Math.log(share / (overall.get(word) ?? share)),
    }))
      .filter(({ weight }) => weight > 0.05)
      .sort((a, b) => b.weight - a.weight)
      .slice(0, KEYWORDS)
      .map(({ word }) => word),
  );
}

/** Each cluster's source rows. They use no labels, so they outlast every edit. */
function clustersOf(context: Context): Promise<{ members: Int32Array[]; keywords: string[][] }> {
  const { size, sourceRows } = context.pool;
  const count = Math.min(MOST_CLUSTERS, Math.floor(size / FEWEST_ROWS_EACH));
  const key = { name: 'shift-clusters', uses: [], memoryOnly: true };
  return remember(context, key, async () => {
    const effort = { rounds: 10, fewestRows: 4000 };
    const { ofRow } = await kMeans(context, await workingFeatures(context), count, effort);
    const members = groupRows(positions(size), ofRow, count)
      .filter(({ length }) => length > 0)
      .sort((a, b) => b.length - a.length)
      .map((rows) => rows.map((row) => sourceRows[row]));
    return { members, keywords: keywordsOf(context, members) };
  });
}

/** The one or two classes that most of the rows have; none if the rows are more mixed than that. */
function mainClasses(rows: Int32Array, labels: Facet, placeOf: Int32Array): string[] {
  const ofSlices = new Int32Array(labels.sizes.length);
  for (let at = 0; at < rows.length; at++) ofSlices[labels.sliceOf[placeOf[rows[at]]]]++;
  // The last name is that of the rows without a label.
  const counts = byName(labels, ofSlices).subarray(0, -1);
  const classNames = labels.names.map((name) =>
    labels.kind === 'value' ? `${labels.name} ${name}` : name,
  );
  const [first, second] = positions(counts.length).sort((a, b) => counts[b] - counts[a]);
  if (counts[first] >= MAIN_SHARE * rows.length) return [classNames[first]];
  const isPair = counts[first] + counts[second] >= MAIN_SHARE * rows.length;
  // Where a row can have both, two counts do not add up.
  return isPair && counts.length > 2 && !labels.ofSlice
    ? [classNames[first], classNames[second]]
    : [];
}

/**
 * The context's pool in clusters, over the training rows, whose positions `placeOf` gives. Undefined
 * for too few rows, and for text that was opened without being embedded.
 */
export async function sliceClusters(
  context: Context,
  labels: Facet,
  placeOf: Int32Array,
): Promise<Slicing | undefined> {
  const { pool, dataset } = context;
  if (pool.features.columns === 0 || pool.size < 2 * FEWEST_ROWS_EACH) return undefined;
  const { members, keywords } = await clustersOf(context);
  const sliceOf = new Uint16Array(dataset.trainingRows.length).fill(members.length);
  members.forEach((rows, cluster) => {
    for (let at = 0; at < rows.length; at++) sliceOf[placeOf[rows[at]]] = cluster;
  });
  const classes = members.map((rows) => mainClasses(rows, labels, placeOf));
  const names = members.map((rows, at) => {
    const holds =
      classes[at].length > 0
        ? `mostly ${classes[at].join(' and ')}`
        : keywords[at].join(', ') || `such as row ${rows[0]}`;
    return `${at + 1} (${holds})`;
  });
  return slicingOf([...names, '(no usable features)'], sliceOf, true);
}
