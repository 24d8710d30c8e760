import { accuracyCell, compared, markOf, methodIds } from '../compared.ts';
import { fashion } from '../data.ts';
import { printTable } from '../report.ts';

const BUDGETS = ['1%', '10%'];
const NOISES = [0, 10, 40];

export function accuracy(): void {
  const ids = methodIds();
  const byNoise = NOISES.map((noise) => compared(fashion(), noise, ids, BUDGETS));
  const across = (cell: (marks: (typeof byNoise)[number], budget: string) => string): string[] =>
    BUDGETS.flatMap((budget) => byNoise.map((marks) => cell(marks, budget)));
  printTable(
    [
      'Kept, corrupted',
      ...BUDGETS.flatMap((budget) => NOISES.map((noise) => `${budget}, ${noise}%`)),
    ],
    [
      ['All rows', ...across((marks) => markOf(marks, 'all', '100%').accuracy.toFixed(1))],
      ...ids.map((id) => [
        `\`${id}\``,
        ...across((marks, budget) => accuracyCell(marks, id, budget)),
      ]),
    ],
  );
}
