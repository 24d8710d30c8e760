import type { Audit, AuditRequest } from '../../protocol/audit.ts';
import type { Job } from '../compute/job.ts';
import type { Desk } from '../methods/desk.ts';
import { findCopies, thresholdOf } from './copies.ts';
import { auditLabels } from './labels.ts';
import { findOutliers } from './outliers.ts';
import { findBadPictures } from './pictures/bad-pictures.ts';

/** Every check of the data as it is now edited. */
export async function audit(desk: Desk, request: AuditRequest, job: Job): Promise<Audit> {
  const [{ seed = 0, probabilities }, threshold] = [request, thresholdOf(request)];
  const checkingLabels = auditLabels(desk, request, job);
  // A bad file of probabilities is refused before any long search has begun.
  if (probabilities !== undefined) await checkingLabels;
  const [labels, copies, outliers, badPictures] = await Promise.all([
    checkingLabels,
    findCopies(desk, { seed, threshold }, job),
    findOutliers(desk, seed, job),
    findBadPictures(desk, seed, job),
  ]);
  return { labels, ...copies, outliers, badPictures };
}
