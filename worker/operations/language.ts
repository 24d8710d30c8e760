/** Token scores from language models. */

import { z } from 'zod';
import { run } from '../../protocol/calls/call-parts.ts';
import { operation, writer } from './operation.ts';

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
    async ({ output, ...request }, { session: { workspace, dataset }, job }) => {
      const { scoreByEndpoint, scoresPathFor } = await import('../signals/endpoint/score.ts');
      const { protectSources } = await import('../export/files/protect-sources.ts');
      if (output)
        await protectSources(
          output,
          'file',
          dataset.sources.files.map(({ path }) => path),
        );
      const path = output ?? scoresPathFor(workspace, request);
      return { path, ...(await scoreByEndpoint(workspace, request, path, job)) };
    },
    async (request) => (await import('../signals/endpoint/score.ts')).checkEndpoint(request),
  ),

  /** The texts that `scoreByEndpoint` would send. */
  exportTexts: writer({}, async (_, target, { session, job }) => {
    const { writeTexts } = await import('../export/texts.ts');
    return { warnings: [], rows: await writeTexts(session.workspace, target, job) };
  }),
};
