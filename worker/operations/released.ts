/** The calls of 0.1 that `experiment` and `exportResult` have since taken over. */

import { z } from 'zod';
import { auditFormats } from '../../protocol/audit/audit.ts';
import type { Update } from '../../protocol/calls/calls.ts';
import { UsageError } from '../../protocol/errors.ts';
import { comparisonSetting, trialFigures } from '../../protocol/experiment/experiment.ts';
import type {
  Comparison,
  Experiment,
  Setting,
  Trial,
} from '../../protocol/experiment/experiment.ts';
import { lapOf, raceOf, roundsOf, simulationOf } from '../../protocol/experiment/released.ts';
import { experimentRequests } from '../../protocol/experiment/requests.ts';
import type { ExperimentKind, ExperimentRequests } from '../../protocol/experiment/requests.ts';
import { reportFormats } from '../../protocol/exports.ts';
import type { Compression } from '../../protocol/methods/compression.ts';
import type { Named } from '../../protocol/methods/results.ts';
import { scheduleFormats } from '../../protocol/schedule/schedule.ts';
import { runExperiment } from './experiments.ts';
import { writeResult } from './export.ts';
import { operation, writer, type Call } from './operation.ts';
import { trainingOperations } from './training.ts';

/** Runs an experiment, and tells of each trial in the form that `updatesOf` gives it. */
function retold<Kind extends ExperimentKind>(
  asked: { kind: Kind; request: ExperimentRequests[Kind] },
  call: Call,
  updatesOf: (trial: Trial, setting: Setting) => Update[],
): Promise<Experiment> {
  let setting: Setting;
  const tell = (update: Update): void => {
    if (update.type === 'setting') setting = update.setting;
    if (update.type === 'trial')
      updatesOf(update.trial, setting).forEach((each) => call.tell(each));
  };
  return runExperiment(asked, { ...call, tell });
}

const { compare, simulate, race, compress } = experimentRequests;

export const releasedOperations = {
  compare: operation(compare, (request, call): Promise<Named<Comparison>> =>
    runExperiment({ kind: 'compare', request }, call),
  ),

  simulate: operation(simulate, async (request, call) =>
    simulationOf(
      await retold({ kind: 'simulate', request }, call, (trial) =>
        roundsOf(trial).map((round) => ({ type: 'round', round })),
      ),
    ),
  ),

  race: operation(race, async (request, call) =>
    raceOf(
      await retold({ kind: 'race', request }, call, (trial, setting) => [
        { type: 'lap', lap: lapOf(trial, setting) },
      ]),
    ),
  ),

  compress: operation(compress, async (request, call) => {
    const { id, compression } = await runExperiment({ kind: 'compress', request }, call);
    return { ...(compression as Compression), id };
  }),

  /** Of the comparison that is given, or else of the latest, as far as it got. */
  report: writer(
    {
      format: z.enum(reportFormats),
      comparison: z
        .object({ setting: comparisonSetting, trials: z.array(trialFigures) })
        .optional(),
    },
    (request, target, call) => {
      const all = call.session.results.all('experiment').map(({ experiment }) => experiment);
      const experiment =
        request.comparison ?? all.findLast(({ setting }) => setting.kind === 'compare');
      if (!experiment?.trials.length)
        throw new UsageError('There is no comparison to export. Run it again.');
      return writeResult({ kind: 'experiment', experiment }, request, target, call);
    },
  ),

  /** Of the latest compression. */
  exportModel: writer({}, (_, target, call) => {
    const latest = call.session.results.all('experiment').findLast(({ network }) => network);
    if (!latest) throw new UsageError('There is no network to export. Compress it again.');
    return writeResult(latest, { format: 'safetensors' }, target, call);
  }),

  /** Of the latest audit. */
  exportAudit: writer({ format: z.enum(auditFormats) }, (request, target, call) => {
    const latest = call.session.results.all('audit').at(-1);
    if (!latest) throw new UsageError('There are no findings to export. Check the rows again.');
    return writeResult(latest, request, target, call);
  }),

  exportSchedule: writer(
    { schedule: trainingOperations.schedule.request, format: z.enum(scheduleFormats) },
    async (request, target, call) => {
      const { id } = await trainingOperations.schedule.run(request.schedule, call);
      return writeResult(call.session.results.find(id), request, target, call);
    },
  ),
};
