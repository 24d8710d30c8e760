import type { Job } from '../compute/job.ts';
import { requireCorpus } from '../dataset/corpus/corpus.ts';
import type { Workspace } from '../methods/workspace.ts';
import { scorableRows, textRecord } from '../signals/endpoint/texts.ts';
import { batchesOf, type Chunks } from './files/chunks.ts';
import { writeChunks, type Destination } from './files/write-file.ts';
import { sourcePathsOf } from './subset/from-dataset.ts';

/** About 250 rows to a batch. */
const ROW_WEIGHT = 256;

/** Each row's id, text and target spans as JSON Lines, for a model elsewhere to score. */
export async function writeTexts(
  workspace: Workspace,
  target: Destination,
  job: Job,
): Promise<number> {
  const corpus = requireCorpus(workspace.services);
  const rows = Int32Array.from(scorableRows(corpus));
  async function* lines(): Chunks {
    for await (const batch of batchesOf(rows, job, () => ROW_WEIGHT))
      yield batch.map((row) => `${JSON.stringify(textRecord(corpus, row))}\n`).join('');
  }
  await writeChunks(target, lines(), sourcePathsOf(workspace.edited.dataset), job);
  return rows.length;
}
