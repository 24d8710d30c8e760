import { isDeepStrictEqual } from 'node:util';
import type { Written } from '../../protocol/call-parts.ts';
import type { Results } from '../../protocol/calls.ts';
import type { Comparison, Trial } from '../../protocol/comparison.ts';
import type { OpenOptions } from '../../protocol/dataset.ts';
import { UsageError } from '../../protocol/errors.ts';
import { explainShortage } from '../compute/memory.ts';
import type { Curation } from '../curation.ts';
import { readAnswers } from '../dataset/answers.ts';
import { filterableColumns, filterRows } from '../dataset/filter.ts';
import type { Engine } from '../engine.ts';
import { auditText } from '../export/audit.ts';
import { writeLabels } from '../export/labels.ts';
import { labelStudioConfig, writeQueue } from '../export/queue.ts';
import { reportText } from '../export/report/report.ts';
import { downloadEncoder } from '../features/encoders/install.ts';
import { learningCurve } from '../evaluate/learning-curve.ts';
import type { Desk } from '../methods/desk.ts';
import { compressionHandlers } from './compression.ts';
import type { Handlers } from './handler.ts';
import { languageHandlers } from './language.ts';
import { scheduleHandlers } from './schedule.ts';

function explainingShortages(handlers: Handlers): Handlers {
  const entries = Object.entries<(...given: never[]) => Promise<unknown>>(handlers).map(
    ([name, handle]) => [name, (...given: never[]) => handle(...given).catch(explainShortage)],
  );
  return Object.fromEntries(entries);
}

function optionsOf({ desk }: Curation): OpenOptions {
  return desk.edited.dataset.options;
}

/** What a dataset's worker does for each call. It holds the latest results, to export them. */
export function handlersFor(engine: Engine): Handlers {
  let opened: Curation | undefined;
  let prepared: Curation | undefined;
  let compared: Comparison | undefined;
  let audited: Results['audit'] | undefined;

  const curation = (): Curation => {
    if (!opened) throw new UsageError('The dataset has not been opened.');
    return opened;
  };
  const desk = (): Desk => curation().desk;
  const write = async (path: string, text: string): Promise<Written> => {
    await curation().write(path, Buffer.from(text));
    return { warnings: [] };
  };

  return explainingShortages({
    ...scheduleHandlers(curation),
    ...languageHandlers(curation),
    ...compressionHandlers(curation),

    preview: (options, job) => engine.preview(options, job),
    async prepare({ options, download }, job) {
      prepared = await engine.open(options, job, download ? { job, catalogue: true } : undefined);
      return { encoder: optionsOf(prepared).encoder, features: prepared.summary.features };
    },
    async open(options, job) {
      const ready = prepared && isDeepStrictEqual(optionsOf(prepared), options) && prepared;
      prepared = undefined;
      return (opened = ready || (await engine.open(options, job))).summary;
    },
    summary: async () => curation().summary,
    async downloadEncoder({ id }, job) {
      await downloadEncoder(id, job);
      return null;
    },

    layout: ({ seed }, job, update) =>
      curation().layout(seed, job, (layout) => update({ type: 'layout', layout })),
    rows: ({ rows, full }) => curation().rows(rows, full),
    neighbours: async ({ row }) => curation().neighbours(row),
    columns: async () => filterableColumns(desk().edited.dataset),
    filter: (filter, job) => filterRows(desk().edited.dataset, filter, job),

    fit: (run, job) => curation().fit(run, job),
    select: (run, job) => curation().select(run, job),
    export: async ({ run, path = '', ...choice }, job) => ({
      warnings: await curation().export(run, choice, path, job),
    }),

    async compare(request, job, update) {
      let trials: Trial[] = [];
      await curation().compare(request, job, (finding) => {
        if (finding.type === 'setting')
          compared = { setting: finding.setting, trials: (trials = []) };
        else trials.push(finding.trial);
        update(finding);
      });
      return null;
    },
    async report({ format, comparison = compared, path = '' }) {
      if (!comparison?.trials.length)
        throw new UsageError('There is no comparison to export. Run it again.');
      return write(path, reportText(comparison, format));
    },

    edit: async ({ step }) => curation().edit(step),
    readAnswers: ({ path }, job) => readAnswers(desk().edited.dataset, path, job),
    audit: async (request, job) => (audited = await curation().audit(request, job)),
    async copies(request, job) {
      const copies = await curation().copies(request, job);
      audited &&= { ...audited, ...copies };
      return copies;
    },
    async exportAudit({ format, path = '' }) {
      if (!audited) throw new UsageError('There are no findings to export. Check the rows again.');
      const { labels, sources } = desk().edited.dataset;
      return write(path, auditText(audited, labels.classNames, format, sources.name));
    },
    async exportLabels({ format, pseudo: asked, path = '' }, job) {
      const pseudo = asked && (await curation().pseudoLabels(asked, job));
      return { warnings: await writeLabels(desk(), { format, pseudo }, path, job) };
    },

    queue: (request, job) => curation().queue(request, job),
    exportQueue: async ({ rows, format, path = '' }, job) => ({
      warnings: await writeQueue(desk(), rows, format, path, job),
    }),
    labelStudioConfig: async () => labelStudioConfig(desk()),
    learningCurve: ({ seed = 0 }, job) => learningCurve(desk(), seed, job),
    pseudoLabels: (request, job) => curation().pseudoLabels(request, job),
    simulate: (request, job, update) =>
      curation().simulate(request, job, (round) => update({ type: 'round', round })),
  });
}
