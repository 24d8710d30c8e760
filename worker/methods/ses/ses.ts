import { listed } from '../../../protocol/words.ts';
import { groupRows, positions, sortedBy } from '../../compute/order.ts';
import { hardnessParameters } from '../hardness.ts';
import { defineMethod } from '../method.ts';
import { sizesOf } from '../quotas.ts';
import { spreadOut } from './blue-noise.ts';
import { structureOf } from './entropy.ts';
import { acceptanceCurve, entropyScatter, explain, groupTable } from './evidence.ts';
import { hardnessOf, scoreChoices } from './hardness.ts';
import { barredRows, groupCap, usualCutoff } from './limits.ts';

export const ses = defineMethod({
  id: 'ses',
  title: 'SES',
  kind: 'subset',
  summary: 'When rows repeat each other: keeps hard, well-connected rows, and no two too alike.',
  citation: 'Structural-Entropy-Based Sample Selection for Efficient and Effective Learning',
  adaptation:
    'Difficulty is the margin (AUM) of a small proxy network or, without labels, the distance to a k-means centre. The paper searches for the cut-off and the class cap at each budget; our cut-off follows its results, halved with labels, and is at least the share of labels that the proxy doubts. Above 10,000 rows the neighbours are approximate.',
  caution:
    'It can lose to random on tables of few columns, where cosine says little, and at small budgets without labels. The class cap evens out the classes, whatever their true shares.',
  needs: ['features'],
  prefersLabels: true,
  choosesSize: false,
  parameters: {
    score: {
      type: 'score',
      title: 'Difficulty score',
      help: 'A computed score or a column of your own. Auto is aum with labels, and centre without.',
      stage: 'fit',
      default: 'auto',
      choices: scoreChoices,
    },
    harder: hardnessParameters.harder,
    cutoff: {
      type: 'number',
      title: 'Cut-off (%)',
      help: 'The share of hardest rows to bar; below 0, of easiest. By default it follows the budget and the doubtful labels.',
      stage: 'select',
      default: null,
      min: -100,
      max: 100,
    },
    cutPerClass: {
      type: 'boolean',
      title: 'Cut off in each class',
      help: 'Bar that share of every class or cluster, so that a hard one is not emptied.',
      stage: 'select',
      default: false,
    },
    cap: {
      type: 'number',
      title: 'Class cap',
      help: 'A class or cluster gives at most this many times an equal share of the budget.',
      stage: 'select',
      default: 1.1,
      min: 1,
      max: 1000,
    },
    neighbours: {
      type: 'integer',
      title: 'Neighbours',
      help: 'How many similar rows each row is linked to. By default, log2 of the number of rows.',
      stage: 'fit',
      default: null,
      min: 1,
      max: 64,
    },
    clusters: {
      type: 'integer',
      title: 'Clusters',
      help: 'How many stand in for classes. By default the root of the number of rows, up to 100.',
      stage: 'fit',
      default: null,
      min: 1,
      max: 1000,
    },
    height: {
      type: 'integer',
      title: 'Tree height',
      help: 'The most levels of nested communities. By default there is no limit.',
      stage: 'fit',
      default: null,
      min: 2,
      max: 100,
    },
  },

  async fit(context, settings) {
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
      warnings: hardness.warnings,
    };
  },

  select({ pool }, { structure, hardness, byImportance }, budget, settings) {
    const { groupOf, groupNames, labelled } = hardness;
    const groupCount = groupNames.length;
    const countByGroup = (rows: Int32Array): number[] =>
      sizesOf(groupRows(rows, groupOf, groupCount));

    const cutoff = settings.cutoff ?? usualCutoff(hardness, (100 * budget) / pool.size);
    const barred = barredRows(hardness, budget, cutoff, settings.cutPerClass);
    const isBarred = new Uint8Array(pool.size);
    for (const row of barred) isBarred[row] = 1;
    const eligible = byImportance.filter((row) => !isBarred[row]);

    const sizes = countByGroup(eligible);
    const cap = groupCap(sizes, budget, settings.cap);
    const candidates = { graph: structure.graph, rows: eligible, groupOf, groupCount, cap };
    const { rows, threshold } = spreadOut(candidates, structure.thresholds, budget);

    const emptied = groupNames.filter(
      (_, group) => labelled && sizes[group] === 0 && pool.members[group].length > 0,
    );
    const remedy = settings.cutPerClass ? 'Lower it' : 'Lower it, or cut off in each class';
    const outcome = { structure, hardness, candidates, cutoff, barred, rows, threshold };
    return {
      rows,
      explanation: explain(outcome),
      diagnostics: [
        entropyScatter(outcome),
        acceptanceCurve(outcome),
        groupTable(outcome, sizes, countByGroup(rows)),
      ],
      warnings:
        emptied.length > 0 ? [`The cut-off bars every row of: ${listed(emptied)}. ${remedy}.`] : [],
    };
  },
});
