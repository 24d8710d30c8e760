import type { LabelAudit } from '../protocol/label-audit.ts';
import { counted, formatCount } from '../protocol/words.ts';

const SHOWN_CONFUSIONS = 5;

export function labelSummary(labels: LabelAudit, classNames: string[]): string[] {
  const { issues, noiseRate, confusions } = labels;
  return [
    noiseRate === null
      ? 'Labels: not checked'
      : `Labels: ${formatCount(issues.length)} flagged; the estimated noise rate is ${(100 * noiseRate).toFixed(1)}%`,
    ...confusions
      .slice(0, SHOWN_CONFUSIONS)
      .map(
        ({ given, actual, count }) =>
          `  labelled ${classNames[given]}, looks like ${classNames[actual]}: ${counted(count, 'row')}`,
      ),
  ];
}
