import { pictureFlaws, type BadPicture, type PictureFlaw } from '../../../protocol/audit/audit.ts';
import { DROPPED, KEPT } from '../../../protocol/dataset/edits.ts';
import type { Job } from '../../compute/job.ts';
import type { Workspace } from '../../methods/workspace.ts';
import { remember } from '../../signals/signal.ts';
import { originalContext, quantileOf } from '../points.ts';
import type { Quality } from './quality.ts';
import { pictureSource } from './survey.ts';

/** A picture is bad below the lesser of `most` and a `share` of what is good in its own set. */
const BLANK = { most: 16, share: 0.25 };
const DARK = { most: 85, share: 0.4 };
const BLURRY = { most: 0.75, share: 0.6, smallestSide: 16 };
/** Mostly clipped, with some pure white, and light even where it is not white. */
const BURNT = { clipped: 0.55, white: 0.1, foreground: 200 };
/** Where a fifth of a set is clipped this much, it has white backgrounds, and `BURNT` says nothing. */
const WHITE_BACKGROUND = 0.3;
/** With nothing dark left in it, and lighter by `margin` than most of its set. */
const WASHED_OUT = { clipped: 0.5, shadow: 160, margin: 60 };
/** How many times beyond the middle half of the set a side or a shape is odd, at the least. */
const ODD = { side: 2.9, shape: 2.4, interquartileRanges: 2 };

/** How far past its limit a picture is: over 1 for a bad one. */
type Excess = (picture: Quality) => number;

function rulesFor(set: Quality[]): Record<PictureFlaw, Excess> {
  type Measure = (picture: Quality) => number;
  const quantile = (measure: Measure, share: number): number =>
    quantileOf(Float32Array.from(set, measure), share);
  const tooLow = (measure: Measure, { most, share }: typeof DARK): Excess => {
    const limit = Math.min(most, share * quantile(measure, 0.75));
    return (picture) => (measure(picture) < limit ? limit / measure(picture) : 0);
  };
  const unusual = (logarithm: Measure, factor: number): Excess => {
    const [low, high] = [quantile(logarithm, 0.25), quantile(logarithm, 0.75)];
    const margin = Math.max(Math.log(factor), ODD.interquartileRanges * (high - low));
    return (picture) => Math.max(low - logarithm(picture), logarithm(picture) - high) / margin;
  };

  const flat = tooLow(({ range }) => range, BLANK);
  const oddSide = unusual(({ width, height }) => Math.log(width * height) / 2, ODD.side);
  const oddShape = unusual(({ width, height }) => Math.abs(Math.log(width / height)), ODD.shape);
  const soft = tooLow(({ sharpness }) => sharpness, BLURRY);
  const hasWhiteBackgrounds = quantile(({ clipped }) => clipped, 0.8) > WHITE_BACKGROUND;
  const lightestShadow = Math.max(
    WASHED_OUT.shadow,
    quantile(({ shadow }) => shadow, 0.75) + WASHED_OUT.margin,
  );
  return {
    blank: (picture) => (picture.range === 0 ? Infinity : flat(picture)),
    'odd-size': (picture) => Math.max(oddSide(picture), oddShape(picture)),
    dark: tooLow(({ highlight }) => highlight, DARK),
    'blown-out'({ clipped, white, foreground, shadow }) {
      const isBurnt = !hasWhiteBackgrounds && white > BURNT.white && foreground > BURNT.foreground;
      const limit = shadow > lightestShadow ? WASHED_OUT.clipped : isBurnt ? BURNT.clipped : 0;
      return limit && (1 - limit) / (1 - clipped);
    },
    blurry: (picture) =>
      Math.min(picture.width, picture.height) < BLURRY.smallestSide ? 0 : soft(picture),
  };
}

/** Worst first. A score of 0.5 is the limit. */
function badAmong(qualities: (Quality | undefined)[]): BadPicture[] {
  const rules = rulesFor(qualities.filter((quality) => quality !== undefined));
  return qualities
    .flatMap((quality, row) => {
      const reason = quality && pictureFlaws.find((flaw) => rules[flaw](quality) > 1);
      if (!reason) return [];
      const { width, height } = quality;
      return { row, reason, score: 1 - 0.5 / rules[reason](quality), width, height };
    })
    .sort((a, b) => b.score - a.score || a.row - b.row);
}

/** The pictures that are bad both in themselves and beside the rest; null if none can be read. */
export async function allBadPictures(
  workspace: Workspace,
  seed: number,
  job: Job,
): Promise<BadPicture[] | null> {
  const [context, { original }] = [originalContext(workspace, seed, job), workspace.edited];
  const source = await pictureSource(context, original);
  if (!source) return null;
  const key = { name: 'bad-pictures 1', uses: [], parameters: source.stamp };
  return remember(context, key, async () => {
    const { qualities } = await source.survey();
    return qualities.some(Boolean) ? badAmong(qualities) : null;
  });
}

/** Those of them that are training rows, and that the curator has not settled. */
export async function findBadPictures(
  workspace: Workspace,
  seed: number,
  job: Job,
): Promise<BadPicture[] | null> {
  const [bad, { original, overlay }] = [
    await allBadPictures(workspace, seed, job),
    workspace.edited,
  ];
  if (!bad) return null;
  return bad.filter(
    ({ row }) =>
      original.dataset.splitOfRow[row] === 0 && ![KEPT, DROPPED].includes(overlay.states[row]),
  );
}
