import { THRESHOLDS, type Audit, type AuditRequest } from '../../protocol/audit/audit.ts';
import { UsageError } from '../../protocol/errors.ts';
import type { Job } from '../compute/job.ts';
import { requireRoomIn } from '../methods/room.ts';
import type { Workspace } from '../methods/workspace.ts';
import { auditLabels } from './labels.ts';
import { findOutliers } from './outliers.ts';

/**
 * The object view's checks. Copies, leaks and blur are faults of a whole picture: dropping one box
 * for them would leave an object in the picture without its annotation.
 */
export async function auditObjects(
  workspace: Workspace,
  starts: Int32Array,
  request: AuditRequest,
  job: Job,
): Promise<Audit> {
  if (request.against?.length)
    throw new UsageError('Leaks are checked among the pictures, not in the object view.');
  requireRoomIn(workspace, { title: 'the audit' });
  const { signalSource, ...labels } = await auditLabels(workspace, request, job);
  const noPairs = { inside: [], outside: [] };
  return {
    objects: { starts },
    labels,
    signalSource,
    outliers: await findOutliers(workspace, request.seed ?? 0, job),
    threshold: request.threshold ?? THRESHOLDS.default,
    duplicates: [],
    leaks: [],
    edgePairs: { duplicate: noPairs, leak: noPairs },
    badPictures: null,
    warnings: [],
  };
}
