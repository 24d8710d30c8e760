/** Measuring methods against one another. */

import { z } from 'zod';
import type { Experiment } from '../../protocol/experiment/experiment.ts';
import { experimentRequests } from '../../protocol/experiment/requests.ts';
import type { ExperimentKind, ExperimentRequests } from '../../protocol/experiment/requests.ts';
import { trialAnswer, typedCommand } from '../../protocol/experiment/trainer.ts';
import type { CheckedCommand, TypedCommand } from '../../protocol/experiment/trainer.ts';
import type { Compression } from '../../protocol/methods/compression.ts';
import type { Named } from '../../protocol/methods/results.ts';
import { operation, type Call } from './operation.ts';

type Asked<Kind extends ExperimentKind> = { kind: Kind; request: ExperimentRequests[Kind] };

/** A compression also says what became of the network that an export writes. */
export type Finished<Kind extends ExperimentKind = ExperimentKind> = Named<Experiment<Kind>> & {
  compression?: Compression;
};

/** The result is kept from its first trial on, so one that is stopped can still be exported. */
export async function runExperiment<Kind extends ExperimentKind>(
  { kind, request }: Asked<Kind>,
  { engine: { trainers }, session: { workspace, results }, job, tell }: Call,
): Promise<Finished<Kind>> {
  const [{ planners }, { runPlan }] = [
    await import('../evaluate/kinds.ts'),
    await import('../evaluate/runner.ts'),
  ];
  const origin = (await import('../export/recipe.ts')).originOf(workspace);
  const plan = await planners[kind].plan(workspace, request, job, {
    trainers,
    tell,
    writePictures: async (...given) =>
      (await import('../export/layouts/trial-dataset.ts')).writeTrialDataset(...given),
  });
  let id = '';
  const experiment = await runPlan(
    plan,
    workspace.services.compute.threads,
    job,
    (sofar, trial) => {
      if (trial) return tell({ type: 'trial', trial });
      id = results.add({ kind: 'experiment', experiment: sofar }, id || undefined);
      tell({ type: 'setting', id, setting: sofar.setting });
    },
  );
  const network = await plan.network?.();
  job.throwIfCancelled();
  experiment.warnings = network?.report.warnings ?? experiment.warnings;
  const { recordedCaution } = await import('../dataset/dataset.ts');
  // A trainer of the curator's own judges on the data itself.
  if (!plan.setting.trainer)
    experiment.warnings?.unshift(...recordedCaution(workspace.edited.dataset));
  results.add({ kind: 'experiment', experiment, network: network && { ...network, origin } }, id);
  return { ...experiment, id, compression: network?.report };
}

async function check<Kind extends ExperimentKind>({ kind, request }: Asked<Kind>): Promise<void> {
  await (await import('../evaluate/kinds.ts')).planners[kind].check(request);
}

/** Splits a trainer's command into words and finds its program. It needs no dataset, and runs nothing. */
export async function checkTrainer(typed: TypedCommand): Promise<CheckedCommand> {
  return (await import('../evaluate/trainer/command.ts')).checkCommand(typed);
}

const asked = Object.entries(experimentRequests).map(([kind, request]) =>
  z.strictObject({ kind: z.literal(kind), request }),
);

export const experimentOperations = {
  /** Tells its setting, and then each trial as it ends. */
  experiment: operation<Asked<ExperimentKind>, Finished>(
    z.union(asked) as z.ZodType<Asked<ExperimentKind>>,
    runExperiment,
    check,
  ),

  /** What would run, and whether the curator has confirmed that. */
  checkTrainer: operation(typedCommand, async (request, { engine }) => {
    const checked = await checkTrainer(request);
    return { ...checked, confirmed: engine.trainers.mayRun(checked) };
  }),

  /**
   * Says that the curator has seen this command and wants it run. The server runs no other. It gives
   * the `command` and `cwd` for a request's `trainer`.
   */
  confirmTrainer: operation(typedCommand, async (request, { engine }) => {
    const checked = await checkTrainer(request);
    engine.trainers.confirm(checked);
    return { command: checked.command, cwd: checked.cwd };
  }),

  /** The caller's answer to the update `train`. */
  answerTrial: operation(trialAnswer, (answer, { engine }) => {
    engine.trainers.answer(answer);
    return null;
  }),
};
