import type { Box } from '../../protocol/dataset/boxes.ts';
import type { Point } from '../ui/drag.ts';

/**
 * The box that a click chooses: the smallest under it, or the next larger where that one is chosen
 * already, so that every box in a pile can be reached. `at` and `slack` are shares of the picture.
 */
export function boxUnder(
  boxes: Box[],
  at: Point,
  slack: Point,
  chosen: number | undefined,
): number | undefined {
  const isUnder = ({ left, top, right, bottom }: Box): boolean =>
    Math.abs(at.x - (left + right) / 2) <= Math.abs(right - left) / 2 + slack.x &&
    Math.abs(at.y - (top + bottom) / 2) <= Math.abs(bottom - top) / 2 + slack.y;
  const area = ({ left, top, right, bottom }: Box): number =>
    Math.abs((right - left) * (bottom - top));
  const pile = [...boxes.keys()]
    .filter((box) => isUnder(boxes[box]))
    .sort((a, b) => area(boxes[a]) - area(boxes[b]));
  return pile.at((pile.indexOf(chosen ?? -1) + 1) % pile.length || 0);
}
