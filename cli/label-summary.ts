import type { LabelAudit, Predictability } from '../protocol/audit/label-audit.ts';
import { counted, formatCount, listed, percent } from '../protocol/words.ts';

const SHOWN_CONFUSIONS = 5;

function predictabilitySummary(
  { balancedAccuracy, chance, classes }: Predictability,
  classNames: string[],
  basis: string,
): string[] {
  const hard = classes
    .filter(({ cause }) => cause === 'hard')
    .map(({ label, recall }) => `${classNames[label]} ${percent(recall, 0)}`);
  const mislabelled = classes
    .filter(({ cause }) => cause === 'mislabelled')
    .sort((a, b) => (b.noiseRate ?? 0) - (a.noiseRate ?? 0))
    .map(({ label, noiseRate }) => `${classNames[label]} ${percent(noiseRate ?? 0, 0)}`);
  return [
    `Predictability: ${percent(balancedAccuracy)} balanced accuracy ${basis}; chance is ${percent(chance)}`,
    ...(hard.length > 0 ? [`  hard classes, with their recall: ${listed(hard)}`] : []),
    ...(mislabelled.length > 0
      ? [`  mislabelled classes, with their share of wrong labels: ${listed(mislabelled)}`]
      : []),
  ];
}

export function labelSummary(labels: LabelAudit, classNames: string[], isOwn: boolean): string[] {
  const basis = isOwn ? 'by your model' : 'out of sample';
  const { issues, noiseRate, confusions, evidence, predictability } = labels;
  const caveat = evidence === 'weak' ? ', on weak evidence' : '';
  return [
    noiseRate === null
      ? `Labels: ${predictability ? 'cannot tell which are wrong' : 'not checked'}`
      : `Labels: ${formatCount(issues.length)} flagged${caveat}; the estimated noise rate is ${percent(noiseRate)}`,
    ...confusions
      .slice(0, SHOWN_CONFUSIONS)
      .map(
        ({ given, actual, count }) =>
          `  labelled ${classNames[given]}, looks like ${classNames[actual]}: ${counted(count, 'row')}`,
      ),
    ...(predictability ? predictabilitySummary(predictability, classNames, basis) : []),
  ];
}
