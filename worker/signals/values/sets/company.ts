/**
 * Labels keep company: some come together, some exclude each other, and a row seldom has none. A
 * logistic regression for each label adds what the row's other labels say to what its features do.
 */
import { dot, solveSymmetric } from '../../../compute/cholesky.ts';
import { joinRows, positions, rowsWhere } from '../../../compute/order.ts';
import { thinned } from '../thinned.ts';
import { logitOf, sigmoid } from './floors.ts';
import { columnOf, slotOf, type LabelTable } from './label-table.ts';

const MOST_PARTNERS = 6;
/** How many standard errors a partner's rows must differ by, and how many rows of the label each needs. */
const PARTNER = { errors: 3, rows: 10 };
const FITTED = { marked: 1500, fewestOthers: 600, othersEach: 4, mostOthers: 3000 };
/** Towards the features' own logit. */
const PENALTY = 0.5;
const NEWTON_STEPS = 12;
/** In any row's logit. */
const LONGEST_STEP = 6;
const OWN_TERMS = 6;

export interface Company {
  label: number;
  partners: number[];
  weights: Float64Array;
}

/** The labels that `rows` have more often, or less, than their features predict. */
function partnersOf(
  { size, chances, marks }: LabelTable,
  label: number,
  rows: Int32Array,
): number[] {
  const errors = Array.from({ length: chances.length / size }, (_, other) => {
    let [excess, variance] = [0, 1];
    for (let at = 0; at < rows.length && other !== label; at++) {
      const chance = chances[other * size + rows[at]];
      excess += marks[other * size + rows[at]] - chance;
      variance += chance * (1 - chance);
    }
    return Math.abs(excess) / Math.sqrt(variance);
  });
  return [...errors.keys()]
    .filter((other) => errors[other] > PARTNER.errors)
    .sort((a, b) => errors[b] - errors[a])
    .slice(0, Math.min(MOST_PARTNERS, rows.length / PARTNER.rows));
}

/** Writes a row's terms, as they would be with the other labels in `toggled` turned over. */
function writeTerms(
  { size, chances, marks, counts, expected, slots, repeats }: LabelTable,
  { label, partners }: Omit<Company, 'weights'>,
  row: number,
  into: Float64Array,
  toggled?: number[],
): void {
  const chance = chances[label * size + row];
  const [mark, turn] = [marks[label * size + row], slotOf(repeats, label)];
  let others = counts[row] - mark;
  let without = slots[row] ^ (mark * turn);
  if (toggled) {
    for (const other of toggled) {
      others += 1 - 2 * marks[other * size + row];
      without ^= slotOf(repeats, other);
    }
  }
  // Of the other rows that have just these other labels, so many have this one too, and so many not.
  const having = repeats[without ^ turn] - Number((without ^ turn) === slots[row]);
  const lacking = repeats[without] - Number(without === slots[row]);
  into[0] = 1;
  into[1] = logitOf(chance);
  into[2] = others === 0 ? 1 : 0;
  into[3] = Math.sqrt(others);
  into[4] = Math.sqrt(Math.abs(expected[row] - chance));
  into[5] = Math.log((having + 0.5) / (lacking + 0.5));
  for (let at = 0; at < partners.length; at++) {
    const cell = partners[at] * size + row;
    into[OWN_TERMS + 2 * at] = toggled?.includes(partners[at]) ? 1 - marks[cell] : marks[cell];
    into[OWN_TERMS + 2 * at + 1] = chances[cell];
  }
}

/** Gives a row's score for the label, which the row's own mark of that label has no part in. */
export function scorer(
  table: LabelTable,
  company: Company,
): (row: number, toggled?: number[]) => number {
  const { weights } = company;
  const terms = new Float64Array(weights.length);
  return (row, toggled) => {
    writeTerms(table, company, row, terms, toggled);
    return Math.fround(dot(terms, 0, weights, 0, weights.length));
  };
}

/** It is fitted to a sample of each side, which changes only the intercept. */
export function fitCompany(table: LabelTable, label: number): Company {
  const [marks, all] = [columnOf(table.marks, table.size, label), positions(table.size)];
  const marked = thinned(
    rowsWhere(all, (row) => marks[row] === 1),
    FITTED.marked,
  );
  const room = Math.min(FITTED.mostOthers, FITTED.fewestOthers + FITTED.othersEach * marked.length);
  const rows = joinRows([
    marked,
    thinned(
      rowsWhere(all, (row) => marks[row] === 0),
      room,
    ),
  ]);
  const partners = partnersOf(table, label, marked);
  const width = OWN_TERMS + 2 * partners.length;
  const terms = new Float64Array(rows.length * width);
  rows.forEach((row, at) =>
    writeTerms(table, { label, partners }, row, terms.subarray(at * width)),
  );

  const weights = new Float64Array(width);
  weights[0] = logitOf(marked.length / rows.length);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const gradient = weights.map((weight, i) =>
      i === 0 ? 0 : PENALTY * (Number(i === 1) - weight),
    );
    const curvature = new Float64Array(width * width);
    for (let i = 0; i < width; i++) curvature[i * width + i] = PENALTY;
    for (let at = 0, start = 0; at < rows.length; at++, start += width) {
      const chance = sigmoid(dot(terms, start, weights, 0, width));
      const [error, variance] = [marks[rows[at]] - chance, chance * (1 - chance) + 1e-3];
      for (let i = 0; i < width; i++) {
        const term = terms[start + i];
        if (term === 0) continue;
        gradient[i] += error * term;
        for (let j = 0; j <= i; j++) curvature[i * width + j] += variance * term * terms[start + j];
      }
    }
    const change = solveSymmetric(curvature, width, gradient);
    // Far from the best weights, a full step can overshoot by more each time.
    let longest = 0;
    for (let start = 0; start < terms.length; start += width)
      longest = Math.max(longest, Math.abs(dot(terms, start, change, 0, width)));
    change.forEach((own, i) => (weights[i] += own * Math.min(1, LONGEST_STEP / longest)));
    if (dot(change, 0, gradient, 0, width) < 0.5) break;
  }
  return { label, partners, weights };
}
