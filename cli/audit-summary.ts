import { flawTitles, leakedRowCount, pictureFlaws } from '../protocol/audit/audit.ts';
import type {
  Audit,
  BadPicture,
  BenchmarkLeaks,
  DuplicateGroup,
  Leak,
} from '../protocol/audit/audit.ts';
import { boxFlaws, type BadBox } from '../protocol/dataset/boxes.ts';
import { isOwnModel } from '../protocol/methods/dynamics.ts';
import { counted, formatCount } from '../protocol/words.ts';
import { labelSummary, type Labelling } from './label-summary.ts';

function duplicatesLine(groups: DuplicateGroup[]): string {
  const copies = groups.reduce((sum, { rows }) => sum + rows.length, 0);
  if (copies === 0) return 'Duplicates: 0 rows';
  const conflicts = groups.filter(({ conflict }) => conflict).length;
  const undecided = groups.filter((group) => group.undecided).length;
  const choice =
    undecided > 0 ? ` (in ${formatCount(undecided)}, you must choose the copy to keep)` : '';
  return `Duplicates: ${counted(copies, 'row')} in ${counted(groups.length, 'group')}, ${formatCount(conflicts)} with conflicting labels${choice}`;
}

function leaksLine(leaks: Leak[]): string {
  const heldOut = `, matching ${counted(leakedRowCount(leaks), 'held-out row')}`;
  return `Leaks: ${counted(leaks.length, 'row')}${leaks.length > 0 ? heldOut : ''}`;
}

function benchmarkLine({ file, unchecked, matches }: BenchmarkLeaks): string {
  if (unchecked) return `Leaks: not checked. ${unchecked}`;
  const items = counted(new Set(matches.map(({ item }) => item)).size, 'row');
  const source = matches.length > 0 ? `, matching ${items} of ${file}` : ` match ${file}`;
  return `Leaks: ${counted(matches.length, 'row')}${source}`;
}

function picturesLine(pictures: BadPicture[]): string {
  const flaws = pictureFlaws.flatMap((flaw) => {
    const { length } = pictures.filter(({ reason }) => reason === flaw);
    return length > 0 ? `${formatCount(length)} ${flawTitles[flaw]}` : [];
  });
  return `Bad pictures: ${counted(pictures.length, 'row')}${flaws.length > 0 ? ` (${flaws.join(', ')})` : ''}`;
}

function boxesLine(boxes: BadBox[]): string {
  if (boxes.length === 0) return 'Bad boxes: 0';
  const flaws = boxFlaws.flatMap((wanted) => {
    const { length } = boxes.filter(({ flaw }) => flaw === wanted);
    return length > 0 ? `${formatCount(length)} ${wanted.replaceAll('-', ' ')}` : [];
  });
  const pictures = counted(new Set(boxes.map(({ row }) => row)).size, 'picture');
  return `Bad boxes: ${formatCount(boxes.length)} in ${pictures} (${flaws.join(', ')})`;
}

export function auditSummary(audit: Audit, labelling: Labelling, hasSplit: boolean): string[] {
  const labels = labelSummary(audit.labels, labelling, isOwnModel(audit.signalSource));
  const outliers = `Outliers: ${counted(audit.outliers.length, 'row')}`;
  if (audit.objects)
    return [...labels, outliers, 'Each row is a box. Without --objects, the pictures are checked.'];
  return [
    ...labels,
    duplicatesLine(audit.duplicates),
    outliers,
    ...(hasSplit ? [leaksLine(audit.leaks)] : []),
    ...(audit.benchmarks ?? []).map(benchmarkLine),
    ...(hasSplit || audit.benchmarks?.length
      ? []
      : ['Leaks: not checked, as there is no validation or test split']),
    ...(audit.badPictures ? [picturesLine(audit.badPictures)] : []),
    ...(audit.badBoxes ? [boxesLine(audit.badBoxes)] : []),
    ...(audit.signalSource ? [`The labels were judged by ${audit.signalSource}.`] : []),
  ];
}
