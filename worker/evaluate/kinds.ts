/** The kinds of experiment. Each checks a request without the data, and expands it into a plan. */
import type { ExperimentKind, ExperimentRequests } from '../../protocol/experiment/requests.ts';
import type { Job } from '../compute/job.ts';
import type { Workspace } from '../methods/workspace.ts';
import { checkComparison, planComparison } from './compare.ts';
import { checkCompression, planCompression } from './compression/compress.ts';
import { checkRace, planRace } from './race.ts';
import type { ExperimentPlan } from './runner.ts';
import { checkSimulation, planSimulation } from './simulate.ts';
import type { TrainerHost } from './trainer/prepare.ts';

interface Planner<Kind extends ExperimentKind> {
  /** It may give a promise. */
  check(request: ExperimentRequests[Kind]): unknown;
  plan(
    workspace: Workspace,
    request: ExperimentRequests[Kind],
    job: Job,
    host: TrainerHost,
  ): Promise<ExperimentPlan<Kind>>;
}

export const planners: { [Kind in ExperimentKind]: Planner<Kind> } = {
  compare: { check: checkComparison, plan: planComparison },
  simulate: { check: checkSimulation, plan: planSimulation },
  race: { check: checkRace, plan: planRace },
  compress: { check: checkCompression, plan: planCompression },
};
