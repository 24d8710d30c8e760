import type { Work } from '../../compute/compute.ts';
import type { Task } from '../../compute/task.ts';

/** A batch of texts ends once it has either many. */
export const BATCH = { texts: 8192, characters: 2 ** 20 };

/**
 * As `Compute.map`, but an input is made only when a thread is about to be free, so that the texts
 * are never all copied at once. Each comes with the share of the work that ends with it.
 */
export async function mapBatches<Input, Output>(
  { compute, job }: Work,
  task: Task<Input, Output>,
  batches: IterableIterator<[input: Input, done: number]>,
  stage: string,
): Promise<Output[]> {
  const outputs: Output[] = [];
  let [count, reached] = [0, 0];
  const lane = async (): Promise<void> => {
    for (const [input, done] of batches) {
      const place = count++;
      outputs[place] = await compute.run(task, input, job);
      job.progress(stage, (reached = Math.max(reached, done)));
    }
  };
  await Promise.all(Array.from({ length: compute.threads + 1 }, lane));
  return outputs;
}
