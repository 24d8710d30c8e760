import type { LabelIssue } from '../../../protocol/audit/label-audit.ts';
import { describeLabel, spellLabel } from '../../../protocol/dataset/tasks.ts';
import { counted, formatCount, percent } from '../../../protocol/words.ts';
import { auditLabels } from '../../audit/labels.ts';
import { countAtMost, sumOf } from '../../compute/order.ts';
import { filledClasses, type Pool } from '../../features/pool.ts';
import { requireRoom } from '../../methods/room.ts';
import { stampOfFiles } from '../../methods/run.ts';
import { labelNoiseSources } from '../../signals/providers/parameters.ts';
import { remember, type SignalKey } from '../../signals/signal.ts';
import { scoreHistogram } from '../score-histogram.ts';
import { defineStep, Standing, unchecked } from '../step.ts';
import { boxOutcome } from './boxes.ts';

/** The audit flags a label that is more likely wrong than right. */
const LOWEST = 0.5;

const parameters = {
  action: {
    type: 'choice',
    title: 'Action',
    help: 'Drop the row (for detection, the box), or give it the suggested label. Exports carry the corrections.',
    stage: 'select',
    default: 'drop',
    choices: ['drop', 'correct'],
  },
  confidence: {
    type: 'number',
    title: 'Confidence',
    help: 'To drop: the chance that the label is wrong. To correct: the chance that the suggested one is right, or for a number that the label is wrong.',
    stage: 'select',
    default: LOWEST,
    min: LOWEST,
    max: 1,
  },
  ...labelNoiseSources,
} as const;

function explain(isOfWrong: boolean, chances: number[], unsure: number): string {
  const mistakes = Math.round(chances.length - sumOf(chances));
  const mistake = isOfWrong ? 'had the right label' : 'get a wrong label';
  return [
    chances.length === 0 && 'No label looks wrong with this confidence.',
    mistakes > 0 &&
      `By the model's own chances, about ${formatCount(mistakes)} of these rows ${mistake}. A higher confidence makes that fewer.`,
    unsure > 0 &&
      `${counted(unsure, 'other label looks', 'other labels look')} wrong, but with less confidence.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** `chance` is that the label is wrong or, for a correction, that the new one is right. */
function reasonFor(
  { sourceRows, target: { classNames, labels, values } }: Pool,
  { row, suggested, label, reason }: LabelIssue,
  action: string,
  chance: string,
): string {
  const at = countAtMost(sourceRows, row) - 1;
  const [given, likely] = values
    ? [spellLabel(values, at), label].map((own) => describeLabel(values.task, own as string))
    : [classNames[labels[at]], classNames[suggested]];
  if (action === 'drop') {
    const fault = `labelled ${given}, but ${reason ?? `looks like ${likely}`}`;
    return `${fault} (${chance} chance that the label is wrong)`;
  }
  const claim = values?.task === 'regression' ? `it was wrong; ${reason}` : 'this is right';
  return `label corrected from ${given} to ${likely} (${chance} chance that ${claim})`;
}

export const wrongLabels = defineStep({
  id: 'wrong-labels',
  title: 'Wrong labels',
  summary: 'Drops or corrects the rows whose label is likely to be wrong.',
  parameters,
  describe: ({ action }) => (action === 'correct' ? 'correct' : ''),
  unavailable: ({ edited }) =>
    edited.whole.target.values || filledClasses(edited.whole) > 1
      ? null
      : 'The dataset has no labels of two classes or more.',
  readsEmbeddings: () => true,

  async run(context, { action, confidence, probabilities, dynamics }) {
    const { workspace, pool, standings, seed, job, dataset } = context;
    const demand = { title: 'the check of labels', needs: ['features', 'labels'] } as const;
    requireRoom(dataset.sources.name, pool, demand);
    const { key, keptKey } = workspace.edited.overlay;
    const own = { probabilities, dynamics };
    const cached: SignalKey = {
      name: 'label-issues',
      uses: ['labels', 'seed'],
      parameters: [own, stampOfFiles({ parameters }, own), key, keptKey],
      memoryOnly: true,
    };
    const { evidence, issues, warnings, signalSource } = await remember(context, cached, () =>
      auditLabels(workspace, { seed, ...own }, job, pool),
    );
    if (evidence === 'none') return { ...unchecked(warnings.join(' ')), signalSource };

    const isOfWrong = action === 'drop' || dataset.task === 'regression';
    const xLabel = isOfWrong
      ? 'Chance that the label is wrong'
      : 'Chance that the suggestion is right';
    const chart = { title: 'Doubtful labels', xLabel, low: LOWEST, threshold: confidence };
    if (dataset.task === 'detection') {
      const { chances, ...outcome } = boxOutcome(pool, issues, { action, confidence });
      return { ...outcome, diagnostics: [scoreHistogram(chances, chart)], warnings, signalSource };
    }

    const chanceOf = (issue: LabelIssue): number =>
      action === 'drop' ? issue.score : issue.probability;
    const open = issues.filter(({ row }) => standings[row] !== Standing.relabelled);
    const sure = open.filter((issue) => chanceOf(issue) >= confidence);
    const issueOf = new Map(sure.map((issue) => [issue.row, issue]));
    const unsure = open.length - sure.length;
    return {
      drop: action === 'drop' ? [...issueOf.keys()] : [],
      correct: action === 'drop' ? undefined : issueOf,
      reasonOf(row) {
        const issue = issueOf.get(row) as LabelIssue;
        return { text: reasonFor(pool, issue, action, percent(chanceOf(issue), 0)) };
      },
      explanation: explain(isOfWrong, sure.map(chanceOf), unsure) || undefined,
      diagnostics: [scoreHistogram(open.map(chanceOf), chart)],
      warnings,
      signalSource,
    };
  },
});
