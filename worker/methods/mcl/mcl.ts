import type { ValuesOf } from '../../../protocol/methods/parameters.ts';
import { counted } from '../../../protocol/words.ts';
import { joinRows, sumOf } from '../../compute/order.ts';
import { independent } from '../rs2/samplers.ts';
import { Coverage } from '../schedule/coverage.ts';
import { defineScheduleMethod, type Learner } from '../schedule/schedule-method.ts';
import { mclCharts, type Update } from './charts.ts';
import { clustersOf, defaultClusterCount, type Cluster } from './clusters.ts';
import { chooseItems, gainsAlong, Variety, type Objective } from './objective.ts';
import { parameters } from './parameters.ts';

type Pace = Pick<ValuesOf<typeof parameters>, 'stages' | 'firstShare' | 'lastShare' | 'decay'>;

/** How many clusters a stage chooses, and what is left of the weight of variety. */
export function stageOf(
  stage: number,
  clusterCount: number,
  { stages, firstShare, lastShare, decay }: Pace,
): { count: number; fading: number } {
  const share = firstShare + ((lastShare - firstShare) * stage) / Math.max(1, stages - 1);
  return { count: Math.max(1, Math.round(share * clusterCount)), fading: (1 - decay) ** stage };
}

/** Each cluster's size, times the mean loss of its middle rows. */
async function hardnessOf(
  learner: Learner,
  clusters: Cluster[],
  probes: number,
): Promise<number[]> {
  const middles = clusters.map(({ rows }) => rows.subarray(0, probes));
  const losses = await learner.losses(joinRows(middles));
  let read = 0;
  return middles.map(({ length }, cluster) => {
    const total = losses.subarray(read, (read += length)).reduce((sum, loss) => sum + loss, 0);
    return (clusters[cluster].rows.length * total) / length;
  });
}

function varietyShare(objective: Objective, chosen: number[]): number {
  const total = sumOf(gainsAlong(objective, chosen));
  const hardness = sumOf(chosen.map((cluster) => objective.hardness[cluster]));
  return total > 0 ? Math.max(0, 1 - hardness / total) : 0;
}

export const mcl = defineScheduleMethod({
  id: 'mcl',
  title: 'Minimax curriculum',
  summary:
    'For a curriculum: first a few hard and varied clusters of rows, later many hard ones, whatever their variety.',
  citation:
    'Minimax Curriculum Learning: Machine Teaching with Desirable Difficulties and Scheduled Diversity',
  adaptation:
    "The losses are those of Winnow's small network, not yours. To fit the budget, an update trains on a random part of the chosen clusters' rows where the paper takes them all. Signed features are split into positive and negative parts, and the weight of variety is set from the first losses.",
  caution:
    'On Fashion-MNIST it beats a fixed random subset but trails RS2, which costs nothing. One wrong label at the middle of a cluster keeps the whole cluster hard.',
  needs: ['features', 'labels'],
  unit: 'update',
  parameters,

  async prepare(context, { clusters }) {
    const { size, sourceRows } = context.pool;
    return {
      clusters: await clustersOf(context, clusters ?? defaultClusterCount(size)),
      sourceRows,
    };
  },

  async *sampler({ plan, learner, random, timed }, { clusters, sourceRows }, settings) {
    const variety = new Variety(clusters.map(({ features }) => features));
    const stages = Math.min(settings.stages, plan.steps);
    // An epoch's last batch may be short, and these must not add up to more rows than the epochs'.
    const rowsPerStep = (plan.epochs * plan.rowsPerEpoch) / plan.steps;
    const stepsPerUpdate = Math.ceil(plan.steps / stages / settings.updates);
    const [coverage, updates] = [new Coverage(plan.size), [] as Update[]];
    let [steps, chosen] = [0, [] as number[]];
    let firstWeight: number | undefined;

    for (let stage = 0; stage < stages; stage++) {
      const { count, fading } = stageOf(stage, clusters.length, { ...settings, stages });
      const end = Math.floor(((stage + 1) * plan.steps) / stages);
      while (steps < end) {
        const hardness = await hardnessOf(learner, clusters, settings.probes);
        firstWeight ??= (settings.variety * sumOf(hardness)) / (sumOf(variety.alone) || 1);
        const objective = { hardness, variety, weight: firstWeight * fading };
        chosen = chooseItems(objective, count, chosen);
        if (!timed) updates.push({ chosen, varietyShare: varietyShare(objective, chosen) });

        const members = joinRows(chosen.map((cluster) => clusters[cluster].rows));
        const room = Math.floor(Math.min(stepsPerUpdate, end - steps) * rowsPerStep);
        const rows = independent(members, random)(Math.min(members.length, room));
        steps += (yield { rows: coverage.note(rows) }).batchLosses.length;
      }
    }
    if (timed) return { diagnostics: [] };
    return {
      explanation: `${counted(updates.length, 'update')} in ${counted(stages, 'stage')}, going from ${updates[0].chosen.length} to ${chosen.length} of ${counted(clusters.length, 'cluster')}. The budget sets the number of steps.`,
      diagnostics: [coverage.curve('Update'), ...mclCharts(updates, clusters, sourceRows)],
    };
  },
});
