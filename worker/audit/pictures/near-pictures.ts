import { sharedFloats, spans, toShared, type Span } from '../../compute/matrix.ts';
import { positions, sortedBy } from '../../compute/order.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { quantileOf, type Points } from '../points.ts';
import { FARTHEST_SCORED, rankedLinks, similarityOf, type Link } from '../similarity.ts';
import { candidatesOf, type Candidates } from './candidates.ts';
import { mirrored, type Box } from './grey.ts';
import { miniatureOf, tintGap } from './miniatures.ts';
import { mismatchOf } from './mismatch.ts';
import { placeCandidates, placementAt, type Gallery, type Placements } from './place.ts';
import type { PictureSource } from './survey.ts';

const TASK_POINTS = 256;
/**
 * A background is how badly the candidate of this rank fits, which is taken to be no copy. Among
 * unrelated photographs it is about `usual`, which also serves where there are too few candidates.
 */
const BACKGROUND = { ownRank: 8, setRank: 18, usual: 0.45, leastOfSet: 0.5 };
/** Copies differ by at most this share of their background, and less in a set of look-alikes. */
const LIMIT = { share: 0.174, lookAlikePower: 0.25 };
/** Pictures that differ this little without being moved are copies in any set. */
const UNMOVED = { mismatch: 0.006, shift: 0.015 };
const MOST_TINT_GAP = 0.2;
/** Worth aligning: up to `most` that fit far better than the background, or nearly perfectly. */
const PROMISING = { most: 8, ofBackground: 0.6, always: 0.02, ifBest: 0.1 };
/** At half the size, pictures that are copies differ by less than this. */
const ROUGH_MARGIN = 0.15;

interface Aligning extends Gallery {
  candidates: Candidates;
  placements: Placements;
  /** By point, and of the whole set. */
  backgrounds: Float32Array;
  setBackground: number;
  span: Span;
}

/** A point's entries in the candidates, with how badly each fits, best first. */
function fitsOf(
  { starts }: Candidates,
  { correlations }: Placements,
  point: number,
): [entry: number, misfit: number][] {
  const misfits = correlations.slice(starts[point], starts[point + 1]).map((each) => 1 - each);
  const order = sortedBy(positions(misfits.length), misfits);
  return Array.from(order, (at) => [starts[point] + at, misfits[at]]);
}

const measureBackgrounds = defineTask(
  import.meta.url,
  'measure-backgrounds',
  ({ starts, correlations }: { starts: Int32Array; correlations: Float32Array }) => {
    const [backgrounds, far] = [sharedFloats(starts.length - 1), sharedFloats(starts.length - 1)];
    for (let point = 0; point < backgrounds.length; point++) {
      const rising = correlations.slice(starts[point], starts[point + 1]).sort();
      const misfitAt = (rank: number): number =>
        rank < rising.length
          ? Math.min(BACKGROUND.usual, 1 - rising[rising.length - 1 - rank])
          : BACKGROUND.usual;
      backgrounds[point] = misfitAt(BACKGROUND.ownRank);
      far[point] = misfitAt(BACKGROUND.setRank);
    }
    const setBackground = Math.max(0, quantileOf(far, 0.5));
    // A picture with many copies sees nothing else, so the set speaks for it: the more so, the
    // less its pictures look alike.
    const least = (BACKGROUND.leastOfSet * setBackground ** 2) / BACKGROUND.usual;
    for (let point = 0; point < backgrounds.length; point++)
      backgrounds[point] = Math.max(backgrounds[point], least);
    return { backgrounds, setBackground };
  },
);

function isUnmoved({ left, top, width, height }: Box): boolean {
  return [left, top, left + width - 1, top + height - 1].every(
    (shift) => Math.abs(shift) <= UNMOVED.shift,
  );
}

function alignSpan(aligning: Aligning, { job }: TaskContext): Link[] {
  const { miniatures, rows, candidates, placements, backgrounds, setBackground, span } = aligning;
  const share = LIMIT.share * (setBackground / BACKGROUND.usual) ** LIMIT.lookAlikePower;
  const links: Link[] = [];
  for (let point = span.start; point < span.end; point++) {
    job.throwIfCancelled();
    const fits = fitsOf(candidates, placements, point).slice(0, PROMISING.most);
    for (const [rank, [entry, misfit]] of fits.entries()) {
      const other = candidates.others[entry];
      const background = (backgrounds[point] + backgrounds[other]) / 2;
      const always = rank === 0 ? PROMISING.ifBest : PROMISING.always;
      if (misfit > Math.max(always, PROMISING.ofBackground * background)) continue;

      const limit = share * background;
      const { box: start, isMirrored } = placementAt(placements, entry);
      const part = miniatureOf(miniatures, rows[other]);
      const { mismatch, box } = mismatchOf(
        miniatureOf(miniatures, rows[point]),
        isMirrored ? mirrored(part) : part,
        start,
        FARTHEST_SCORED * limit + ROUGH_MARGIN,
      );
      // Any two boxes or rings match once they are moved, and a colour may be all that they show.
      const gap = tintGap(miniatures, rows[point], rows[other]);
      if (gap > MOST_TINT_GAP || (gap >= 0 && !isUnmoved(box))) continue;
      const least = isUnmoved(box) ? UNMOVED.mismatch : 0;
      links.push([point, other, similarityOf(mismatch, Math.max(least, limit))]);
    }
  }
  return links;
}

const align = defineTask(import.meta.url, 'align-pictures', alignSpan);

export interface NearPictures {
  links: Link[];
  /** How many pixels each point's picture has. */
  areas: Float32Array;
}

/**
 * Links pictures by their pixels. Features only name candidates, since a shift moves them as far as
 * a similar picture lies. Each candidate is placed coarsely, and the promising ones are aligned.
 * What then differs is judged against how well other pictures fit: in a set of shoes on white,
 * strangers are more alike than copies are among photographs.
 */
export function nearPictures(
  context: Context,
  source: PictureSource,
  points: Points,
): Promise<NearPictures> {
  const { compute, job } = context;
  const key = { name: 'near-pictures 4', uses: [], parameters: source.stamp };
  return remember({ ...context, pool: points.pool }, key, async () => {
    const { miniatures } = await source.survey();
    const gallery = { miniatures, rows: toShared(points.members.map(([row]) => row)) };
    const candidates = await candidatesOf(context, points, miniatures, source.stamp);
    const placements = await placeCandidates(context, gallery, candidates);
    const fits = { starts: candidates.starts, correlations: placements.correlations };
    const backgrounds = await compute.run(measureBackgrounds, fits, job);
    const inputs = spans(gallery.rows.length, TASK_POINTS).map((span) => ({
      ...gallery,
      ...backgrounds,
      candidates,
      placements,
      span,
    }));
    const links = await compute.map(align, inputs, job, 'Aligning pictures');
    const areas = Float32Array.from(gallery.rows, (row) => miniatures.areas[row]);
    return { links: rankedLinks(links.flat()), areas };
  });
}
