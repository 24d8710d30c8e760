/** Token scores from language models. */

import { z } from 'zod';
import { run } from '../../protocol/calls/call-parts.ts';
import type { ModelScoring } from '../../protocol/methods/language-models.ts';
import { operation, writer } from './operation.ts';

const name = z.string().min(1);

export const languageOperations = {
  /** A row's tokens as the run's method scores them, masked if it is kept. Null if it has none. */
  tokens: operation(
    z.strictObject({ run, row: z.int().nonnegative() }),
    (request, { session, job }) => session.selections.tokens(request.run, request.row, job),
  ),

  /** Gives the file of signals that it wrote: `output`, or else one of Winnow's own. */
  scoreByEndpoint: operation(
    z.strictObject({
      url: z.string(),
      model: z.string(),
      key: z.string().optional(),
      referenceModel: z.string().optional(),
      referenceUrl: z.string().optional(),
      concurrency: z.int().positive().optional(),
      top: z.int().nonnegative().optional(),
      output: z.string().optional(),
    }),
    async ({ output, ...request }, { session: { workspace, dataset }, job, tell }) => {
      const { scoreByEndpoint, scoresPathFor } = await import('../signals/endpoint/score.ts');
      const { protectSources } = await import('../export/files/protect-sources.ts');
      if (output)
        await protectSources(
          output,
          'file',
          dataset.sources.files.map(({ path }) => path),
        );
      const path = output ?? scoresPathFor(workspace, request);
      const scoring = await scoreByEndpoint(workspace, request, path, job, {
        onRetry: (retry) => tell({ type: 'retry', retry }),
      });
      return { path, ...scoring };
    },
    async (request) => (await import('../signals/endpoint/score.ts')).checkEndpoint(request),
  ),

  /** The models that Winnow recommends, and what each would take on this dataset. */
  languageModels: operation(
    z.strictObject({ chosen: z.array(name).optional() }),
    async ({ chosen }, { session: { workspace } }) => {
      const { requireCorpus } = await import('../dataset/corpus/corpus.ts');
      const { offerLanguageModels } = await import('../signals/local/offers.ts');
      const { services } = workspace;
      return offerLanguageModels(requireCorpus(services), services.compute.threads, chosen);
    },
  ),

  /** Gives the name under which the model always means these weights. */
  downloadLanguageModel: operation(z.strictObject({ name }), async (request, { job }) =>
    (await import('../signals/local/install.ts')).downloadLanguageModel(request.name, job),
  ),

  /**
   * Downloads the models if need be, and scores every row into the cache, where a method finds
   * them. With an `output`, it also writes them as a file of signals.
   */
  scoreByModel: operation(
    z.strictObject({ model: name, referenceModel: name.optional(), output: z.string().optional() }),
    async (request, { session, engine, job }): Promise<ModelScoring> => {
      if (request.output) await engine.inputs.protect(request.output);
      return (await import('../model-scoring.ts')).scoreByModel(session.workspace, request, job);
    },
  ),

  /** The texts that `scoreByEndpoint` would send. */
  exportTexts: writer({}, async (_, target, { session, job }) => {
    const { writeTexts } = await import('../export/texts.ts');
    return { warnings: [], rows: await writeTexts(session.workspace, target, job) };
  }),
};
