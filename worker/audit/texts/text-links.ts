/** Finds the copies among texts by their letters alone, in time and memory linear in the text. */
import { THRESHOLDS } from '../../../protocol/audit/audit.ts';
import type { Work } from '../../compute/compute.ts';
import { spans } from '../../compute/matrix.ts';
import { groupRows, joinRows, positions, rowsWhere } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import type { PackedLinks } from '../link-graph.ts';
import { phrasesOf, stockPhrases } from '../phrases.ts';
import { BATCH, mapBatches } from './batches.ts';
import { fillBuckets, SPAN_TEXTS } from './buckets.ts';
import { proposePairs } from './candidates.ts';
import { similarityOfTexts, wordingOf } from './compare.ts';
import { firstWithLetters, joinDistinct, type SharedSketches } from './distinct.ts';
import { pairsOneTypoApart, type OneLength } from './one-typo.ts';
import { sketchTexts, type SaltedTexts } from './sketches.ts';
import { SHORT_TEXT, SHORTEST_WITH_TYPO } from './typos.ts';

const STAGE = 'Looking for copies';
/** A phrase in more texts than both of these allow is a template. */
const STOCK = { texts: 20, share: 0.01 };
/** Templates are found in a sample of about `characters`, within these numbers of texts. */
const SAMPLE = { characters: 4_000_000, fewest: 2000, most: 20_000 };

/** Some rows' texts. Rows with different salts are never linked. */
export interface Texts {
  rows: Int32Array;
  textOf(row: number): string;
  saltOf(row: number): number;
}

export interface TextLinks {
  /** In step with the rows: the first row that has the same letters. */
  firsts: Int32Array;
  /** Between such first rows. Those under the default threshold are only the ones met on the way. */
  links: PackedLinks;
  /** The phrases that belong to templates, as `wordingOf` takes them. */
  stock: Int32Array;
}

function mostHolders(textCount: number): number {
  return Math.max(STOCK.texts, STOCK.share * textCount);
}

function* textBatches({ rows, textOf, saltOf }: Texts): Generator<[SaltedTexts, number]> {
  for (let end = 0; end < rows.length;) {
    const [start, texts] = [end, [] as string[]];
    for (let characters = 0; characters < BATCH.characters && texts.length < BATCH.texts;) {
      characters += (texts[texts.length] = textOf(rows[end++])).length;
      if (end === rows.length) break;
    }
    yield [{ texts, salts: rows.slice(start, end).map(saltOf) }, end / rows.length];
  }
}

/** The short texts of each length, with those that are a letter shorter. `given` gets their rows. */
function* lengthBatches(
  { rows, textOf, saltOf }: Texts,
  lengths: Int32Array,
  given: Int32Array[],
): Generator<[OneLength, number]> {
  const short = rowsWhere(positions(rows.length), (text) => lengths[text] < SHORT_TEXT);
  const byLength = groupRows(short, lengths, SHORT_TEXT);
  for (let length = SHORTEST_WITH_TYPO; length < SHORT_TEXT; length++) {
    const { length: count } = byLength[length];
    if (count === 0) continue;
    const some = joinRows([byLength[length], byLength[length - 1]]).map((text) => rows[text]);
    given.push(some);
    const texts = Array.from(some, (row) => textOf(row));
    yield [{ texts, salts: some.map(saltOf), length, count }, length / SHORT_TEXT];
  }
}

/** Pairs of rows that may be copies. */
async function candidatePairs(
  work: Work,
  texts: Texts,
  sketches: SharedSketches,
): Promise<Int32Array> {
  const { rows } = texts;
  const buckets = await fillBuckets(work, sketches, mostHolders(rows.length), STAGE);
  const index = { ...sketches, ...buckets };
  const inputs = spans(rows.length, SPAN_TEXTS).map((span) => ({ index, span }));
  const long = await work.compute.map(proposePairs, inputs, work.job, STAGE);
  const given: Int32Array[] = [];
  const batches = lengthBatches(texts, sketches.lengths, given);
  const short = await mapBatches(work, pairsOneTypoApart, batches, STAGE);
  return joinRows([
    ...long.map((pairs) => pairs.map((text) => rows[text])),
    ...short.map((pairs, batch) => pairs.map((at) => given[batch][at])),
  ]);
}

const findStock = defineTask(import.meta.url, 'find-stock', (texts: string[]) =>
  stockPhrases(texts.map(phrasesOf), mostHolders(texts.length)),
);

function sampleOf({ rows, textOf }: Texts, lengths: Int32Array): string[] {
  const letters = lengths.reduce((sum, length) => sum + length, 1);
  const affordable = Math.floor((SAMPLE.characters * rows.length) / letters);
  const count = Math.min(SAMPLE.most, Math.max(SAMPLE.fewest, affordable));
  return Array.from(new Random(0).sample(rows, count), (row) => textOf(row));
}

interface Comparing {
  texts: string[];
  /** Positions in `texts`, and the rows that they stand for. */
  pairs: number[];
  rows: number[];
  stock: Int32Array;
}

const comparePairs = defineTask(
  import.meta.url,
  'compare-pairs',
  ({ texts, pairs, rows, stock }: Comparing): PackedLinks => {
    const [wordings, links] = [texts.map((text) => wordingOf(text, stock)), [] as number[]];
    for (let at = 0; at < pairs.length; at += 2) {
      const similarity = similarityOfTexts(wordings[pairs[at]], wordings[pairs[at + 1]]);
      if (similarity >= THRESHOLDS.lowest)
        links.push(rows[pairs[at]], rows[pairs[at + 1]], Math.round(1000 * similarity));
    }
    return Int32Array.from(links);
  },
);

function* pairBatches(
  { textOf, saltOf }: Texts,
  all: Int32Array,
  stock: Int32Array,
): Generator<[Comparing, number]> {
  for (let next = 0; next < all.length;) {
    const batch: Comparing = { texts: [], pairs: [], rows: [], stock };
    const places = new Map<number, number>();
    let characters = 0;
    const placeOf = (row: number): number => {
      if (!places.has(row)) {
        places.set(row, batch.rows.push(row) - 1);
        characters += (batch.texts[batch.texts.length] = textOf(row)).length;
      }
      return places.get(row) as number;
    };
    const end = Math.min(all.length, next + 8 * BATCH.texts);
    for (; next < end && characters < 4 * BATCH.characters; next += 2) {
      if (saltOf(all[next]) === saltOf(all[next + 1]))
        batch.pairs.push(placeOf(all[next]), placeOf(all[next + 1]));
    }
    yield [batch, next / all.length];
  }
}

async function sketched(work: Work, texts: Texts): Promise<[Int32Array, Texts, SharedSketches]> {
  const parts = await mapBatches(work, sketchTexts, textBatches(texts), STAGE);
  const firsts = firstWithLetters(parts);
  const rows = rowsWhere(texts.rows, (_, at) => firsts[at] === at);
  const sketches = joinDistinct(parts, firsts, rows.length);
  return [firsts.map((at) => texts.rows[at]), { ...texts, rows }, sketches];
}

export async function textLinks(work: Work, texts: Texts): Promise<TextLinks> {
  const [firsts, distinct, sketches] = await sketched(work, texts);
  const [stock, pairs] = await Promise.all([
    work.compute.run(findStock, sampleOf(distinct, sketches.lengths), work.job),
    candidatePairs(work, distinct, sketches),
  ]);
  const links = await mapBatches(work, comparePairs, pairBatches(texts, pairs, stock), STAGE);
  return { firsts, links: joinRows(links), stock };
}
