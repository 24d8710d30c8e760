/** Boxes whose shape or place is at fault, whatever the picture shows. */
import type { BadBox, Box } from '../../protocol/dataset/boxes.ts';
import { DROPPED, KEPT } from '../../protocol/dataset/edits.ts';
import { counted, percent, rounded } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { boxClasses } from '../dataset/boxes/box-classes.ts';
import { boxAt } from '../dataset/boxes/boxes.ts';
import { labelValues } from '../dataset/label-values.ts';
import { readEach } from '../dataset/layouts/files.ts';
import { headerOf, shownSize } from '../dataset/layouts/frames.ts';
import type { Edited } from '../features/edited.ts';

/** Tools disagree by one on where pixels are counted from, and YOLO's shares are rounded. */
const SLACK_PIXELS = 1.01;
/** The intersection over union from which a box repeats one of its class, or one of another. */
const DOUBLED = { sameClass: 0.85, otherClass: 0.95 };
/** Only a side below this share may be a pixel or less, in a picture of any use for detection. */
const THIN = 1 / 48;
/** Stands in for the size of a picture that cannot be read. */
const NOMINAL_SIDE = 1000;

interface Listed extends Box {
  position: number;
  name: string;
}

type Flaw = Omit<BadBox, 'row' | 'box'>;
/** Undefined where it is not known. */
type Size = [width: number, height: number] | undefined;

const pixels = (count: number): string =>
  count < 10 && rounded(count, 2) % 1
    ? `${rounded(count, 2)} pixels`
    : counted(Math.round(count), 'pixel');

function emptiness({ left, top, right, bottom }: Box, size: Size): Flaw | undefined {
  const [across, down] = size ?? [NOMINAL_SIDE, NOMINAL_SIDE];
  const [width, height] = [(right - left) * across, (bottom - top) * down];
  const [least, side] = width <= height ? [width, 'width'] : [height, 'height'];
  if (least > (size ? SLACK_PIXELS : 0)) return undefined;
  const amount =
    least < 0 ? `a negative ${side}` : least === 0 ? `no ${side}` : `a ${side} of ${pixels(least)}`;
  return { flaw: 'empty', reason: `has ${amount}` };
}

function overreach({ left, top, right, bottom }: Box, size: Size): Flaw | undefined {
  if (left >= 0 && top >= 0 && right <= 1 && bottom <= 1) return undefined;
  const flaw = 'out-of-bounds';
  if (left >= 1 || top >= 1 || right <= 0 || bottom <= 0)
    return { flaw, isOutside: true, reason: 'lies wholly outside the picture' };
  const beyond = Object.entries({ left: -left, top: -top, right: right - 1, bottom: bottom - 1 });
  const [{ edge, share, length }] = beyond
    .map(([edge, share], at) => ({ edge, share, length: share * (size?.[at % 2] ?? NOMINAL_SIDE) }))
    .sort((a, b) => b.length - a.length);
  if (length <= SLACK_PIXELS) return undefined;
  return {
    flaw,
    reason: `reaches ${size ? pixels(length) : percent(share)} beyond the ${edge} edge`,
  };
}

function overlapOf(a: Box, b: Box): number {
  const area = ({ left, top, right, bottom }: Box): number => (right - left) * (bottom - top);
  const width = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const height = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return width > 0 && height > 0 ? (width * height) / (area(a) + area(b) - width * height) : 0;
}

/** For each box that repeats an earlier one, the first such. Only boxes that start near each other can. */
function repeats(boxes: Listed[]): Map<Listed, Listed> {
  const [byLeft, found] = [boxes.toSorted((a, b) => a.left - b.left), new Map<Listed, Listed>()];
  byLeft.forEach((box, at) => {
    const furthest = box.left + (1 - DOUBLED.sameClass) * (box.right - box.left);
    for (let next = at + 1; next < byLeft.length && byLeft[next].left <= furthest; next++) {
      const other = byLeft[next];
      if (overlapOf(box, other) < DOUBLED[box.name === other.name ? 'sameClass' : 'otherClass'])
        continue;
      const [first, second] = box.position < other.position ? [box, other] : [other, box];
      if (first.position < (found.get(second)?.position ?? Infinity)) found.set(second, first);
    }
  });
  return found;
}

function doubling(box: Listed, repeated: Map<Listed, Listed>): Flaw | undefined {
  let other = repeated.get(box);
  if (!other) return undefined;
  while (repeated.has(other)) other = repeated.get(other) as Listed;
  const which = other.name === box.name ? 'its class' : `the class ${other.name}`;
  const reason = `repeats a box of ${which}, overlapping it by ${percent(overlapOf(box, other), 0)}`;
  return { flaw: 'doubled', other: other.position, reason };
}

function mayBeAmiss({ left, top, right, bottom }: Box): boolean {
  return (
    Math.min(left, top, 1 - right, 1 - bottom) < -1e-5 ||
    Math.min(right - left, bottom - top) < THIN
  );
}

/**
 * In every split, since a bad box stops or misleads an evaluation too. Each box has one flaw at most.
 * What the curator has dropped or kept is not listed. Undefined for a dataset without boxes.
 */
export async function findBadBoxes(
  { dataset, overlay }: Edited,
  job: Job,
): Promise<BadBox[] | undefined> {
  const [{ boxes, annotated, rowCount }, values] = [
    dataset.sources,
    labelValues(dataset.task, dataset.labels),
  ];
  if (!boxes || values?.task !== 'detection') return undefined;
  const classes = boxClasses(values, boxes);
  const isOpen = (row: number): boolean => ![KEPT, DROPPED].includes(overlay.states[row]);

  const found = await readEach(
    'Checking the boxes',
    [...positions(rowCount)].filter(isOpen),
    job,
    async (row) => {
      const first = boxes.starts[row];
      const own = [...positions(boxes.starts[row + 1] - first)].flatMap((position): Listed[] => {
        const name = values.names[classes[first + position]];
        return name === undefined ? [] : [{ ...boxAt(boxes, first + position), position, name }];
      });
      const [width, height] = boxes.sizes.subarray(2 * row, 2 * row + 2);
      const header =
        width * height === 0 &&
        own.some(mayBeAmiss) &&
        (await headerOf(annotated?.pictures[row].file));
      const size: Size =
        width * height > 0 ? [width, height] : header ? shownSize(header) : undefined;
      // Pixels mean nothing in a picture that is missing and has no stated size.
      if (!size && boxes.layout !== 'yolo') return [];
      const repeated = repeats(
        own.filter((box) => !boxes.crowds?.has(first + box.position) && !emptiness(box, size)),
      );
      return own.flatMap((box): BadBox[] => {
        const flaw = emptiness(box, size) ?? doubling(box, repeated) ?? overreach(box, size);
        const isKept = overlay.boxes?.states[first + box.position] === KEPT;
        return flaw && !isKept ? [{ row, box: box.position, ...flaw }] : [];
      });
    },
  );
  return found.flat();
}
