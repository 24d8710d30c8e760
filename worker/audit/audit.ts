import type { Audit, AuditRequest } from '../../protocol/audit/audit.ts';
import type { Job } from '../compute/job.ts';
import { requireRoomIn } from '../methods/room.ts';
import type { Workspace } from '../methods/workspace.ts';
import { findBenchmarkLeaks } from './contamination/benchmarks.ts';
import { findCopies, thresholdOf } from './copies.ts';
import { withFlaggedUndecided } from './flagged-copies.ts';
import { auditLabels } from './labels.ts';
import { findOutliers } from './outliers.ts';
import { findBadPictures } from './pictures/bad-pictures.ts';

/** Every check of the data as it is now edited. */
export async function audit(workspace: Workspace, request: AuditRequest, job: Job): Promise<Audit> {
  requireRoomIn(workspace, { title: 'the audit' });
  const [{ seed = 0, probabilities, dynamics }, threshold] = [request, thresholdOf(request)];
  // A benchmark is quick to check, and one that cannot be read is refused at once.
  const benchmarks =
    request.against &&
    (await Promise.all(
      request.against.map((path) => findBenchmarkLeaks(workspace, path, seed, job)),
    ));
  const checkingLabels = auditLabels(workspace, request, job);
  // A bad recording or file of probabilities is refused before any long search has begun.
  if (probabilities || dynamics) await checkingLabels;
  const [{ signalSource, ...labels }, copies, outliers, badPictures] = await Promise.all([
    checkingLabels,
    findCopies(workspace, { seed, threshold }, job),
    findOutliers(workspace, seed, job),
    findBadPictures(workspace, seed, job),
  ]);
  const badBoxes =
    workspace.edited.dataset.task === 'detection' &&
    (await (await import('./bad-boxes.ts')).findBadBoxes(workspace.edited, job));
  const judged = withFlaggedUndecided(copies, labels.issues, workspace.edited.overlay.states);
  return {
    labels,
    signalSource,
    ...judged,
    outliers,
    badPictures,
    ...(badBoxes && { badBoxes }),
    ...(benchmarks && { benchmarks }),
  };
}
