import type { Audit } from '../../protocol/audit/audit.ts';
import { findingsOf } from '../review/listing.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { rememberLast } from '../state/newest.ts';
import { useReview, type ReviewList } from '../state/screens/review.ts';
import { useView } from '../state/view/view.ts';
import { isOfBoxes, openBoxes, positionsOf } from './flagged-boxes.ts';

const listed = rememberLast((audit: Audit | null, list: ReviewList) => findingsOf(audit, list));

/** The positions of a picture's boxes that the list on show in Review is about. */
export function useFlagged(row: number): number[] {
  const [{ classes, edits }, isReview] = [
    useSummary(),
    useView(({ screen }) => screen === 'review'),
  ];
  const finding = useReview(({ audit, list }) =>
    isReview ? listed(audit, list).get(row) : undefined,
  );
  if (!isOfBoxes(finding)) return [];
  return positionsOf(openBoxes(finding, { classes, boxes: edits.boxes }));
}
