/** The set that a doubted row should have. */
import type { TagFault } from '../../../../protocol/audit/label-audit.ts';
import type { LabelTable } from './label-table.ts';
import type { FaultChance } from './tags.ts';

const MOST_TOGGLES = 8;

/** One for each label that is checked. */
export interface Judge {
  label: number;
  /** Of the rows, those that have it. */
  share: number;
  chanceOf: FaultChance;
}

/** Of the pool's labels as a whole. */
export interface Habits {
  swappedShare: number;
  mayBeEmpty: boolean;
}

export interface Suggestion {
  /** Surest first. */
  tags: TagFault[];
  /** The chance that they make the set right, if it is wrong. */
  share: number;
}

function faultOf({ marks, size }: LabelTable, row: number, label: number, score: number): TagFault {
  return { label, fault: marks[label * size + row] ? 'spurious' : 'missing', score };
}

/**
 * Turns over the most doubtful tag, and judges the others again: of two labels that belong together,
 * one missing makes the other look spurious, and only one of them is to change.
 */
export function toggledTags(
  table: LabelTable,
  judges: Judge[],
  row: number,
  wrong: number,
): Suggestion {
  const tags: TagFault[] = [];
  for (let share = 1 / wrong; ;) {
    const toggled = tags.map(({ label }) => label);
    const open = judges.filter(({ label }) => !toggled.includes(label));
    const chances = open.map(({ chanceOf }) => chanceOf(row, toggled));
    const score = chances.reduce((a, b) => Math.max(a, b), 0);
    if (tags.length === MOST_TOGGLES || (tags.length > 0 && score <= 0.5) || open.length === 0)
      return {
        tags,
        share: Math.min(
          1,
          chances.reduce((all, chance) => all * (1 - chance), share),
        ),
      };
    tags.push(faultOf(table, row, open[chances.indexOf(score)].label, Math.min(wrong, score)));
    share *= score;
  }
}

/**
 * For a set that is likely another row's: the one that the features predict, which is not empty
 * unless `mayBeEmpty`. Labels that were not checked stay as they are.
 */
export function predictedTags(
  table: LabelTable,
  judges: Judge[],
  row: number,
  swapped: number,
  { swappedShare, mayBeEmpty }: Habits,
): Suggestion {
  const { chances, marks, size } = table;
  const cells = judges.map(({ label, share }) => {
    // The predictions have learnt the swapped sets too.
    const own = (chances[label * size + row] - swappedShare * share) / (1 - swappedShare);
    const [chance, has] = [Math.max(0, Math.min(1, own)), marks[label * size + row] === 1];
    return { label, chance, has, against: has ? 1 - chance : chance };
  });
  const likeliest = cells.reduce((best, cell) => (cell.chance > best.chance ? cell : best));
  const isWanted = (cell: (typeof cells)[number]): boolean =>
    cell.chance > 0.5 || (cell === likeliest && !mayBeEmpty);
  cells.sort((a, b) => b.against - a.against);
  const differing = cells.filter((cell) => cell.has !== isWanted(cell));
  const changed = differing.length > 0 ? differing : cells.slice(0, 1);
  return {
    tags: changed.map(({ label, against }) => faultOf(table, row, label, swapped * against)),
    share: cells.reduce(
      (all, cell) => all * (changed.includes(cell) ? cell.against : 1 - cell.against),
      1,
    ),
  };
}
