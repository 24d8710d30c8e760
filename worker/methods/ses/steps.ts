import { listed } from '../../../protocol/words.ts';
import { groupRows, joinRows, positions, sortedBy } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import type { Context } from '../../signals/signal.ts';
import type { Fitted, Proposal } from '../method.ts';
import { sizesOf } from '../quotas.ts';
import { spreadOut, type Candidates } from './blue-noise.ts';
import { structureOf, structureWarnings, type Structure } from './entropy.ts';
import { acceptanceCurve, entropyScatter, explain, groupTable, withRows } from './evidence.ts';
import { hardnessOf, type Hardness } from './hardness.ts';
import { barredRows, groupCap, usualCutoff } from './limits.ts';
import type { SesSettings } from './parameters.ts';
import { spacingReasons } from './reasons.ts';

/** Only the rows in `byImportance` and in the hardness's ranking can be chosen. */
export interface Ranked {
  structure: Structure;
  hardness: Hardness;
  byImportance: Int32Array;
}

export async function rankByImportance(
  context: Context,
  settings: Omit<SesSettings, 'cutoff' | 'cutPerClass' | 'cap'>,
): Promise<Fitted<Ranked>> {
  const { size } = context.pool;
  const hardness = await hardnessOf(context, settings);
  const links = settings.neighbours ?? Math.round(Math.log2(size));
  const structure = await structureOf(context, links, settings.height);

  // Entropy is negative only where a community's volume is under 1; that must not flip the order.
  const importance = structure.entropy.map(
    (entropy, row) => Math.max(0, entropy) * hardness.scaled[row],
  );
  const byImportance = sortedBy(
    positions(size),
    importance.map((value) => -value),
  );
  return {
    model: { structure, hardness, byImportance },
    scores: [
      {
        name: 'Importance',
        help: 'Structural entropy times difficulty. Rows are considered from the highest down.',
        values: importance,
      },
      {
        name: 'Structural entropy',
        help: 'High for a row with many close neighbours, and more so if they span communities.',
        values: structure.entropy,
      },
      hardness.score,
    ],
    diagnostics: hardness.diagnostics,
    warnings: [...hardness.warnings, ...structureWarnings(size)],
  };
}

const spaceRows = defineTask(
  import.meta.url,
  'space-rows',
  (input: { candidates: Candidates; thresholds: Float32Array; budget: number }, { job }) => {
    const { candidates, thresholds, budget } = input;
    const spaced = spreadOut(candidates, thresholds, budget, job);
    return { ...spaced, curve: acceptanceCurve(candidates, thresholds, spaced) };
  },
);

/** `held` rows were chosen earlier, and are not part of the budget. */
export async function chooseSpaced(
  { pool, compute, job }: Context,
  { structure, hardness, byImportance }: Ranked,
  budget: number,
  settings: SesSettings,
  held: Int32Array = new Int32Array(),
): Promise<Proposal> {
  const { groupOf, groupNames, labelled } = hardness;
  const groupCount = groupNames.length;
  const countByGroup = (rows: Int32Array): number[] =>
    sizesOf(groupRows(rows, groupOf, groupCount));

  const total = budget + held.length;
  const cutoff = settings.cutoff ?? usualCutoff(hardness, (100 * total) / pool.size);
  const barred = barredRows(hardness, budget, cutoff, settings.cutPerClass);
  const isBarred = new Uint8Array(pool.size);
  for (const row of barred) isBarred[row] = 1;
  const eligible = byImportance.filter((row) => !isBarred[row]);

  const sizes = countByGroup(eligible);
  const cap = groupCap(countByGroup(joinRows([eligible, held])), total, settings.cap);
  const candidates = { graph: structure.graph, rows: eligible, groupOf, groupCount, cap, held };
  const spacing = { candidates, thresholds: structure.thresholds, budget };
  const { rows, threshold, curve } = await compute.run(spaceRows, spacing, job);

  const emptied = groupNames.filter(
    (_, group) => labelled && sizes[group] === 0 && pool.target.members[group].length > 0,
  );
  const remedy = settings.cutPerClass
    ? 'Lower it'
    : `Lower it, or cut off in each ${hardness.groupNoun}`;
  const outcome = { structure, hardness, candidates, cutoff, barred, rows, threshold };
  return {
    rows,
    preference: () => ({
      rankings: labelled ? groupRows(byImportance, groupOf, groupCount) : [byImportance],
      isLastResort: (row) => isBarred[row] === 1,
      covers: true,
    }),
    describe(kept) {
      const real = kept === rows ? outcome : withRows(outcome, kept);
      const [allowed, line] = curve.series;
      const series = [allowed, { ...line, y: line.y.map(() => kept.length) }];
      return {
        explanation: explain(real),
        diagnostics: [
          entropyScatter({ ...outcome, rows: kept }),
          { ...curve, series },
          groupTable(outcome, sizes, countByGroup(kept)),
        ],
        warnings:
          emptied.length > 0
            ? [`The cut-off bars every row of: ${listed(emptied)}. ${remedy}.`]
            : [],
        reasonOf: spacingReasons(pool, outcome, kept),
      };
    },
  };
}
