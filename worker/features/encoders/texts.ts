import type { Work } from '../../compute/compute.ts';
import { spans } from '../../compute/matrix.ts';
import type { Embedding } from '../embedding.ts';
import type { ModelFile } from './folder.ts';
import { batchTokens, runBatches, withModelThreads } from './runner.ts';
import {
  embedTextBatch,
  probeText,
  tokenise,
  type TextModel,
  type TextShape,
} from './text-tasks.ts';
import { emptyEmbedding, placeVectors, withSortedFaults } from './vectors.ts';

const TOKENISED_AT_ONCE = 64;

/** The rows that have tokens, longest first, so that a batch needs little padding. */
function batchesByLength(ids: number[][], shape: TextShape, model: ModelFile): number[][] {
  // In int8, the last digits that padding changes would be rounded up into whole steps.
  const mayPad = shape.masked && !model.quantised;
  const rows = [...ids.keys()].filter((row) => ids[row].length > 0);
  rows.sort((one, other) => ids[other].length - ids[one].length);
  const hasRoom = (batch: number[], row: number): boolean => {
    const { length } = ids[batch[0]];
    if (!mayPad && ids[row].length !== length) return false;
    if (shape.fixedRows) return batch.length < shape.fixedRows;
    return (batch.length + 1) * (shape.fixedLength ?? length) <= batchTokens(model);
  };
  const batches: number[][] = [];
  for (const row of rows) {
    const last = batches.at(-1);
    if (last && hasRoom(last, row)) last.push(row);
    else batches.push([row]);
  }
  return batches;
}

export function textEmbedder(
  settings: TextModel,
  stage: string,
): (work: Work, texts: (string | null)[]) => Promise<Embedding> {
  let shape: TextShape | undefined;
  return (work, texts) =>
    withModelThreads(work, settings.model, async ({ compute, job }) => {
      job.progress(stage, 0);
      shape ??= await compute.run(probeText, settings, job);
      const mostTokens = Math.min(settings.mostTokens, shape.fixedLength ?? Infinity);
      const parts = spans(texts.length, TOKENISED_AT_ONCE).map(({ start, end }) => ({
        settings,
        texts: texts.slice(start, end),
        mostTokens,
      }));
      const ids = (await compute.map(tokenise, parts, job)).flat();

      const embedding = emptyEmbedding(texts.length, shape.width);
      ids.forEach(({ length }, row) => {
        if (length === 0) embedding.faults.set(row, 'the text is empty');
      });
      const batches = batchesByLength(ids, shape, settings.model);
      await runBatches({ compute, job }, stage, batches, async (rows) => {
        const batch = { settings, ids: rows.map((row) => ids[row]) };
        placeVectors(embedding, rows, await compute.run(embedTextBatch, batch, job));
      });
      return withSortedFaults(embedding);
    });
}
