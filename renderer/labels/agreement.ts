/** What a row's nearest rows say of its label. */
import { classesAt } from '../../protocol/dataset/tasks.ts';
import { rounded } from '../../protocol/words.ts';
import { formatValue } from '../ui/numbers.ts';
import { hasLabel, isSameLabel, type RowLabels } from './row-labels.ts';

const MOST_NAMED = 3;

function spreadOf(numbers: number[]): string | undefined {
  const known = numbers.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  if (known.length === 0) return undefined;
  const [low, high] = [known[0], known[known.length - 1]].map((value) => formatValue(value));
  const median = (known[(known.length - 1) >> 1] + known[known.length >> 1]) / 2;
  return low === high
    ? `at ${low}`
    : `from ${low} to ${high}, median ${formatValue(rounded(median, 12))}`;
}

export function agreementOf(of: RowLabels, row: number, others: number[]): string | undefined {
  const { values } = of;
  if (values?.task === 'regression') return spreadOf(others.map((each) => values.numbers[each]));
  if (values?.task === 'detection') return undefined;
  if (values) {
    const counts = new Map<number, number>(classesAt(values, row).map((label) => [label, 0]));
    const own = counts.size;
    for (const label of others.flatMap((each) => classesAt(values, each)))
      counts.set(label, (counts.get(label) ?? 0) + 1);
    // The row's own labels, and then those that it lacks though several of the others have them.
    const lacking = [...counts].slice(own).filter(([, count]) => count > 1);
    const named = [...[...counts].slice(0, own), ...lacking.sort(([, a], [, b]) => b - a)]
      .slice(0, MOST_NAMED)
      .map(([label, count], at) =>
        at === 0
          ? `${count} of ${others.length} have ${values.names[label]}`
          : `${count} ${values.names[label]}`,
      );
    return named.join(', ') || undefined;
  }
  if (!hasLabel(of, row)) return undefined;
  const agreeing = others.filter((each) => isSameLabel(of, of, row, each)).length;
  return `${agreeing} of ${others.length} have this row's label`;
}
