import type {
  LabelAudit,
  Predictability,
  SetPredictability,
} from '../protocol/audit/label-audit.ts';
import { checkedUnits, describePredictability } from '../protocol/audit/predictability-words.ts';
import type { Task } from '../protocol/dataset/tasks.ts';
import { counted, formatCount, listed, percent } from '../protocol/words.ts';

const SHOWN_CONFUSIONS = 5;

/** What the summary needs to know of the dataset. */
export interface Labelling {
  task: Task;
  classNames: string[];
}

function troubledClasses({ classes }: Predictability, classNames: string[]): string[] {
  const hard = classes
    .filter(({ cause }) => cause === 'hard')
    .map(({ label, recall }) => `${classNames[label]} ${percent(recall, 0)}`);
  const mislabelled = classes
    .filter(({ cause }) => cause === 'mislabelled')
    .sort((a, b) => (b.noiseRate ?? 0) - (a.noiseRate ?? 0))
    .map(({ label, noiseRate }) => `${classNames[label]} ${percent(noiseRate ?? 0, 0)}`);
  return [
    ...(hard.length > 0 ? [`  hard classes, with their recall: ${listed(hard)}`] : []),
    ...(mislabelled.length > 0
      ? [`  mislabelled classes, with their share of wrong labels: ${listed(mislabelled)}`]
      : []),
  ];
}

function faultyTags({ tags }: SetPredictability, classNames: string[]): string[] {
  return (['missing', 'spurious'] as const).flatMap((fault) => {
    const commonest = tags
      .filter((tag) => tag[fault] > 0)
      .sort((a, b) => b[fault] - a[fault])
      .map((tag) => `${classNames[tag.label]} ${formatCount(tag[fault])}`);
    return commonest.length > 0 ? `  ${fault} labels, with their rows: ${listed(commonest)}` : [];
  });
}

function verdictLine(
  { issues, noiseRate, evidence, predictability }: LabelAudit,
  task: Task,
): string {
  if (noiseRate === null)
    return `Labels: ${predictability ? 'cannot tell which are wrong' : 'not checked'}`;
  const caveat = evidence === 'weak' ? ', on weak evidence' : '';
  if (task !== 'detection')
    return `Labels: ${formatCount(issues.length)} flagged${caveat}; the estimated noise rate is ${percent(noiseRate)}`;
  const boxes = counted(issues.flatMap((issue) => issue.boxes ?? []).length, 'box', 'boxes');
  return `Labels: ${boxes} flagged in ${counted(issues.length, 'picture')}${caveat}; an estimated ${percent(noiseRate)} of the pictures have a wrong one`;
}

export function labelSummary(
  labels: LabelAudit,
  { task, classNames }: Labelling,
  isOwn: boolean,
): string[] {
  const [{ confusions, predictability }, { judged, several }] = [labels, checkedUnits(task)];
  const lines = [
    verdictLine(labels, task),
    ...confusions
      .slice(0, SHOWN_CONFUSIONS)
      .map(
        ({ given, actual, count }) =>
          `  labelled ${classNames[given]}, looks like ${classNames[actual]}: ${counted(count, judged, several)}`,
      ),
  ];
  if (!predictability) return lines;
  const { value, metric, baseline } = describePredictability(predictability);
  return [
    ...lines,
    ...(predictability.task === 'multi-label' ? faultyTags(predictability, classNames) : []),
    `Predictability: ${value} ${metric} ${isOwn ? 'by your model' : 'out of sample'}; ${baseline}`,
    ...(predictability.task ? [] : troubledClasses(predictability, classNames)),
  ];
}
