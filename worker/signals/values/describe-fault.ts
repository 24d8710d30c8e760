/** What is wrong with a number, a set or a picture's boxes, in words. */
import type { BoxFault, TagFault } from '../../../protocol/audit/label-audit.ts';
import type { LabelSets, LabelValues } from '../../../protocol/dataset/tasks.ts';
import { listed } from '../../../protocol/words.ts';
import type { ValueVerdicts } from './value-verdicts.ts';

export function describeTags(names: string[], tags: TagFault[]): string {
  const parts = Object.entries({ missing: 'lacks', spurious: 'should not have' });
  return parts
    .flatMap(([kind, verb]) => {
      const own = tags.filter(({ fault }) => fault === kind).map(({ label }) => names[label]);
      return own.length > 0 ? `${verb} ${listed(own)}` : [];
    })
    .join('; ');
}

export function describeBoxes(
  { names, sets, ofRow }: LabelSets,
  row: number,
  boxes: BoxFault[],
): string {
  const givenOf = (box: number): number => sets[ofRow[row]][box];
  const clauses = boxes.map(({ box, suggested }) => {
    const { length } = boxes.filter(
      (other) => givenOf(other.box) === givenOf(box) && other.suggested === suggested,
    );
    const [subject, verb] = length > 1 ? [`${length} boxes`, 'look'] : ['a box', 'looks'];
    return `${subject} labelled ${names[givenOf(box)]} ${verb} like ${names[suggested]}`;
  });
  return listed([...new Set(clauses)], 3);
}

/** A clause on a doubted row of the pool whose labels are `given`, such as "expected 410 to 690". */
export function describeFault(
  given: LabelValues,
  { plausible, tags, boxes }: ValueVerdicts,
  row: number,
): string {
  if (given.task === 'regression') {
    const [low, high] = [plausible?.low[row], plausible?.high[row]];
    return low === high ? `expected ${low}` : `expected ${low} to ${high}`;
  }
  const text =
    given.task === 'detection'
      ? describeBoxes(given, row, boxes?.get(row) ?? [])
      : describeTags(given.names, tags?.[row] ?? []);
  return text || 'does not fit the features';
}
