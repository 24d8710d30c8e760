import type { BenchmarkLeaks } from '../../../protocol/audit/audit.ts';
import type { Job } from '../../compute/job.ts';
import type { Workspace } from '../../methods/workspace.ts';
import { originalContext } from '../points.ts';
import { findContamination, hasTextEncoder, USUAL_RULES } from './contamination.ts';

/** The training rows, less those that the curator has dropped, that contain a benchmark's items. */
export async function findBenchmarkLeaks(
  workspace: Workspace,
  path: string,
  seed: number,
  job: Job,
): Promise<BenchmarkLeaks> {
  const { edited } = workspace;
  const cosine = hasTextEncoder(edited.dataset) ? USUAL_RULES.cosine : undefined;
  const context = originalContext(workspace, seed, job);
  const { file, unchecked, matches } = await findContamination(context, path, {
    ...USUAL_RULES,
    cosine,
  });
  const found = Array.from(matches, ([row, { item, score, reason }]) => {
    return { row, item, score, reason: reason().text };
  });
  return { file, unchecked, matches: found.filter(({ row }) => !edited.isDropped(row)) };
}
