import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { DISTILLED, IGNORED, maskValues, TRAINED } from '../../../protocol/methods/tokens.ts';
import { counted, formatCount, rounded } from '../../../protocol/words.ts';
import { positions, sumOf } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { MOST_POINTS } from '../language/charts.ts';
import type { Arm } from './bandit.ts';
import type { Masks, TokenEvidence } from './masks.ts';

interface Account {
  explanation: string;
  diagnostics: Diagnostic[];
}

export function maskAccount({ gain, uncertainty }: TokenEvidence, masks: Masks): Account {
  const { surveyed, isSample, uncertaintyAbove, labelOf } = masks;
  const labels = surveyed.map(labelOf);
  const counts = maskValues.map(() => 0);
  for (const label of labels) counts[label]++;
  const percent = (label: number): number => (100 * counts[label]) / Math.max(1, labels.length);
  const diagnostics: Diagnostic[] = [
    {
      type: 'table',
      title: `Response tokens of ${isSample ? 'a sample of ' : ''}the kept rows`,
      columns: ['Label', 'Tokens', 'Share (%)'],
      rows: [TRAINED, DISTILLED, IGNORED].map((label) => [
        maskValues[label],
        counts[label],
        rounded(percent(label)),
      ]),
    },
  ];
  if (uncertainty) {
    const shown = [...new Random(0).sample(positions(labels.length), MOST_POINTS)].filter((at) =>
      Number.isFinite(uncertainty.at(surveyed[at])),
    );
    diagnostics.push({
      type: 'scatter',
      title: 'Which tokens are trained on',
      xLabel: uncertainty.name,
      yLabel: gain.name,
      x: shown.map((at) => uncertainty.at(surveyed[at])),
      y: shown.map((at) => gain.at(surveyed[at])),
      highlight: { name: 'Trained on', points: shown.map((at) => labels[at] === TRAINED) },
      marks: Number.isFinite(uncertaintyAbove) ? [{ x: uncertaintyAbove, label: 'Distil' }] : [],
    });
  }
  const [trained, distilled] = [TRAINED, DISTILLED].map((label) => Math.round(percent(label)));
  return {
    explanation: `Of the kept rows' response tokens, ${trained}% are trained on and ${distilled}% distilled.`,
    diagnostics,
  };
}

export function banditAccount(arms: Arm[], picked: number, budget: number): Account {
  const tried = arms.filter(({ taken }) => taken > 0);
  const [seen, all] = [arms.map(({ seen }) => seen), arms.map(({ rows }) => rows.length)].map(
    sumOf,
  );
  const filled =
    picked < budget ? ` The last ${formatCount(budget - picked)} went by utility.` : '';
  return {
    explanation: `The bandit looked at ${formatCount(seen)} of ${counted(all, 'row')}, and drew on ${formatCount(tried.length)} of ${counted(arms.length, 'cluster')}.${filled}`,
    diagnostics: [
      {
        type: 'scatter',
        title: "The bandit's clusters",
        xLabel: 'Mean utility of the rows taken',
        yLabel: 'Rows taken',
        x: tried.map(({ reward }) => reward),
        y: tried.map(({ taken }) => taken),
        highlight: { name: 'Used up', points: tried.map((arm) => arm.seen === arm.rows.length) },
      },
    ],
  };
}
