/** Opening a dataset, and looking at it. */

import { z } from 'zod';
import { seed } from '../../protocol/calls/call-parts.ts';
import { openOptions } from '../../protocol/calls/calls.ts';
import type { Prepared } from '../../protocol/dataset/encoders.ts';
import { filterSchema } from '../../protocol/dataset/filters.ts';
import { matrixFormats } from '../../protocol/exports.ts';
import { nothing, operation, writer } from './operation.ts';

const row = z.int().nonnegative();

export const datasetOperations = {
  preview: operation(openOptions, (options, { engine, job }) => engine.preview(options, job)),

  /** Does the slow part of `open`, which is then quick with the encoder that this gives. */
  prepare: operation(
    z.strictObject({ options: openOptions, download: z.boolean() }),
    async ({ options, download }, { engine, job }): Promise<Prepared> => {
      const fetching = download ? { job, catalogue: true } : undefined;
      const { dataset, summary } = await engine.prepare(options, job, fetching);
      return { encoder: dataset.options.encoder, features: summary.features };
    },
  ),

  open: operation(
    openOptions,
    async (options, { engine, job }) => (await engine.open(options, job)).summary,
  ),

  summary: operation(nothing, (_, { session }) => session.summary),

  downloadEncoder: operation(z.strictObject({ id: z.string() }), async ({ id }, { job }) => {
    await (await import('../features/encoders/install.ts')).downloadEncoder(id, job);
    return null;
  }),

  /** The 2-D map. It tells of PCA first, and then of UMAP as it settles. */
  layout: operation(z.strictObject({ seed }), async (request, { session, job, tell }) => {
    const { layOut } = await import('../map.ts');
    return layOut(session.workspace, request.seed ?? 0, job, (layout) =>
      tell({ type: 'layout', layout }),
    );
  }),

  rows: operation(
    z.strictObject({ rows: z.array(row).max(1000), full: z.boolean().optional() }),
    async ({ rows, full = false }, { session }) => {
      const { rowDetails } = await import('../row-details.ts');
      return rowDetails(session.workspace.edited.original.dataset, rows, full);
    },
  ),

  neighbours: operation(z.strictObject({ row }), (request, { session }) =>
    session.neighbours(request.row),
  ),

  columns: operation(nothing, async (_, { session }) =>
    (await import('../dataset/filter/filter.ts')).filterableColumns(session.dataset),
  ),

  /** Gives 1 for each row that passes. */
  filter: operation(filterSchema, async (filter, { session, job }) =>
    (await import('../dataset/filter/filter.ts')).filterRows(session.dataset, filter, job),
  ),

  /** The features or the map, with a line for each source row. */
  exportMatrix: writer(
    { of: z.enum(['features', 'map']), seed, format: z.enum(matrixFormats) },
    async ({ of, format, ...request }, target, { session, job }) => {
      const [{ layOut }, { matrixChunks }] = [
        await import('../map.ts'),
        await import('../export/writers/matrix.ts'),
      ];
      const dimensions = Array.from({ length: session.summary.dimensions }, (_, at) => `e${at}`);
      const chunks =
        of === 'map'
          ? matrixChunks(
              (await layOut(session.workspace, request.seed ?? 0, job)).xy,
              ['x', 'y'],
              format,
            )
          : matrixChunks(session.embedding(), dimensions, format);
      await session.write(target, chunks, job);
      return { warnings: [] };
    },
  ),
};
