/** The files in which a trainer is given its trial. docs/trainer.md describes them. */
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { TrialName } from '../../../protocol/experiment/words.ts';
import { TRAINED } from '../../../protocol/methods/tokens.ts';
import { rounded } from '../../../protocol/words.ts';
import { positions } from '../../compute/order.ts';
import { keyColumns } from '../../dataset/answers/rows.ts';
import { cellText } from '../../dataset/cells.ts';
import type { Edited } from '../../features/edited.ts';
import type { Pool } from '../../features/pool.ts';
import { datasetTarget } from '../../features/target.ts';
import { quotedCell } from '../../formats/csv/quoting.ts';
import { spelledTokens, tokenIdsOf } from '../../methods/language/row-tokens.ts';
import type { TrainerSplit } from '../hold-out.ts';
import type { JudgedSubset } from '../judge.ts';
import type { Attempt } from './attempt.ts';
import { labelLinesOf, type LabelLines } from './label-lines.ts';
import { rowsInOwnSplit } from './numbering.ts';

const LINES_A_PIECE = 2 ** 12;

const fileNames = {
  rows: 'rows.txt',
  weights: 'weights.txt',
  labels: 'labels.txt',
  table: 'table.csv',
  masks: 'masks.jsonl',
  test_rows: 'test_rows.txt',
  test_labels: 'test_labels.txt',
  validation_rows: 'validation_rows.txt',
  validation_labels: 'validation_labels.txt',
};

/** Each file's text, in pieces that are made only as they are taken. */
export type TrialContent = Partial<Record<keyof typeof fileNames, Iterable<string>>>;

/** It can be read more than once: for the trial's key, and to be written. */
function linesOf(
  rows: Int32Array,
  lineOf: (row: number) => string | number,
  header = '',
): Iterable<string> {
  return {
    *[Symbol.iterator]() {
      yield header;
      for (let at = 0; at < rows.length; at += LINES_A_PIECE) {
        const lines = Array.from(rows.subarray(at, at + LINES_A_PIECE), (row) => lineOf(row));
        yield lines.map((line) => (line === '' ? '' : `${line}\n`)).join('');
      }
    },
  };
}

/** A program reads these, so a cell that looks like a formula stays as it is. */
function csvLine(cells: (string | number)[]): string {
  return cells.map((cell) => quotedCell(String(cell))).join();
}

export class TrialFiles {
  private readonly edited: Edited;
  private readonly split: TrainerSplit;
  private readonly labels: LabelLines | undefined;
  /** The files that are the same in every trial. */
  readonly shared: TrialContent;

  constructor(edited: Edited, split: TrainerSplit) {
    [this.edited, this.split] = [edited, split];
    this.labels = split.labelled ? labelLinesOf(edited) : undefined;
    const [test, validation] = [split.heldOut, split.validation].map((pool) => this.listsOf(pool));
    this.shared = {
      test_rows: test?.rows,
      test_labels: test?.labels,
      validation_rows: validation?.rows,
      validation_labels: validation?.labels,
    };
  }

  contentOf(subset: JudgedSubset): TrialContent {
    const [{ training }, { labels }] = [this.split, this];
    const { rows, weights, target = training.target, maskOf, masked } = subset;
    // A method's order would be a hidden curriculum, and would tell equal subsets apart.
    const order = positions(rows.length).sort((a, b) => rows[a] - rows[b]);
    const indexOf = (at: number): number => training.sourceRows[rows[at]];
    const weightOf = (at: number): number => (weights ? rounded(weights[at], 7) : 1);
    const keys = keyColumns(this.edited.dataset);
    const header = ['index', 'weight', ...(labels?.header ?? [])];
    const record = (at: number): string =>
      csvLine([
        indexOf(at),
        weightOf(at),
        ...(labels?.cellsOf(target, rows[at]) ?? []),
        ...keys.map((column) => cellText(column, indexOf(at))),
      ]);
    const maskLine = (at: number): string => {
      const mask = Array.from(maskOf?.(rows[at]) ?? []);
      if (mask.length === 0 || !masked) return '';
      return JSON.stringify({
        index: indexOf(at),
        tokens: spelledTokens(masked, indexOf(at)),
        input_ids: tokenIdsOf(masked, indexOf(at)),
        token_labels: mask,
        token_mask: mask.map((each) => +(each === TRAINED)),
      });
    };
    return {
      rows: linesOf(order, indexOf),
      weights: linesOf(order, weightOf),
      labels: labels && linesOf(order, (at) => labels.cellsOf(target, rows[at])[0]),
      table: linesOf(order, record, `${csvLine([...header, ...keys.map(({ name }) => name)])}\n`),
      masks: maskOf ? linesOf(order, maskLine) : [],
      ...this.shared,
    };
  }

  /** `others` are the paths of what else the trial has, by placeholder. */
  async write(
    folder: string,
    subset: JudgedSubset,
    trial: TrialName,
    others: Record<string, string> = {},
  ): Promise<Attempt['placed']> {
    const files = { ...others };
    for (const [name, pieces] of Object.entries(this.contentOf(subset))) {
      if (!pieces) continue;
      files[name] = join(folder, fileNames[name as keyof TrialContent]);
      await writeFile(files[name], pieces);
    }
    const [path, metrics] = [join(folder, 'trial.json'), join(folder, 'metrics.json')];
    const [{ seed, budget }, count] = [trial, subset.rows.length];
    const method = trial.isMatch ? 'random' : trial.method;
    const about = {
      format: 'winnow-trial',
      version: 1,
      dataset: this.edited.dataset.sources.name,
      ...{ method, budget, seed, count },
      task: this.edited.dataset.task,
      classes: this.labels?.classes ?? null,
      held_out: this.split.heldOut !== undefined && !this.split.usesTestSplit,
      files: { ...files, metrics },
    };
    await writeFile(path, `${JSON.stringify(about, null, 2)}\n`);
    const facts = { method, budget, seed: String(seed), count: String(count) };
    return { ...files, ...facts, metrics, folder, trial: path };
  }

  private listsOf(pool: Pool | undefined): Pick<TrialContent, 'rows' | 'labels'> | undefined {
    if (!pool) return undefined;
    const [{ dataset }, { labels }] = [this.edited, this];
    // The pool's own classes are only those that the training rows have.
    const whole = datasetTarget(dataset);
    return {
      rows: linesOf(rowsInOwnSplit(dataset, pool.sourceRows), (row) => row),
      labels: labels && linesOf(pool.sourceRows, (row) => labels.cellsOf(whole, row)[0]),
    };
  }
}
