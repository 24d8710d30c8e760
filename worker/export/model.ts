import type { Job } from '../compute/job.ts';
import type { Compressed } from '../evaluate/compression/dense-network.ts';
import { encodeSafetensors } from '../formats/tensor-file.ts';
import { corenet } from '../methods/corenet/corenet.ts';
import { writeChunks, type Destination } from './files/write-file.ts';
import { recipeOf, type Origin } from './recipe.ts';
import { sourcePathsOf } from './subset/from-dataset.ts';

/** The sparse network as safetensors, with its recipe. It never replaces the dense one. */
export async function writeModel(
  { report, request, settings, tensors, dense, origin }: Compressed & { origin: Origin },
  target: Destination,
  job: Job,
): Promise<void> {
  const { path: densePath, ...model } = dense.source ?? {};
  const recipe = {
    ...(await recipeOf(origin, corenet, { budget: request.budget, seed: request.seed })),
    method: request.method,
    parameters: request.method === 'corenet' ? settings : {},
    model: densePath ? model : 'proxy',
  };
  const metadata = {
    format: 'pt',
    recipe: JSON.stringify(recipe),
    result: JSON.stringify(report.result),
    input: report.takes,
    classes: JSON.stringify(dense.classNames ?? null),
  };
  const sources = [...sourcePathsOf(origin.dataset), ...(densePath ? [densePath] : [])];
  await writeChunks(target, encodeSafetensors(tensors, metadata), sources, job);
}
