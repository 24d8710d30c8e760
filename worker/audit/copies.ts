import { THRESHOLDS, thresholdSchema } from '../../protocol/audit/audit.ts';
import type { Copies, CopiesRequest } from '../../protocol/audit/audit.ts';
import { UsageError } from '../../protocol/errors.ts';
import type { Job } from '../compute/job.ts';
import { requireRoomIn } from '../methods/room.ts';
import type { Workspace } from '../methods/workspace.ts';
import { copyFamilies } from './copy-families.ts';
import { copyPairs } from './copy-pairs.ts';
import { duplicatesOf } from './duplicates.ts';
import { edgePairsOf } from './edge-pairs.ts';
import { leaksOf } from './leaks.ts';

export const FEW_DIMENSIONS =
  'The rows vary in so few ways that close rows are normal. Only rows that are equal, or equal but for rounding, count as copies, and those may be equal by chance.';

/** For a request that may come from plain JavaScript. */
export function thresholdOf({ threshold = THRESHOLDS.default }: CopiesRequest): number {
  if (thresholdSchema.safeParse(threshold).success) return threshold;
  throw new UsageError(
    `threshold: give a number from ${THRESHOLDS.lowest} to 1, not ${threshold}.`,
  );
}

/**
 * Duplicates among the training rows, and training rows with a copy in a held-out split. A leak
 * stays listed until one of its two rows is dropped. After the first, any threshold is quick.
 */
export async function findCopies(
  workspace: Workspace,
  request: CopiesRequest,
  job: Job,
): Promise<Copies> {
  requireRoomIn(workspace, { title: 'the search for copies' });
  const [{ edited }, threshold] = [workspace, thresholdOf(request)];
  const pairs = await copyPairs(workspace, request.seed ?? 0, job);
  const families = copyFamilies(pairs, threshold);
  return {
    threshold,
    duplicates: duplicatesOf(families, edited, pairs),
    leaks: leaksOf(families, edited, pairs, threshold),
    edgePairs: edgePairsOf(edited, pairs, threshold),
    warnings: pairs.tooFewDimensions ? [FEW_DIMENSIONS] : [],
  };
}
