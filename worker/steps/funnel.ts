/** Runs steps one after another. A step only objects to rows: this applies that, and counts. */
import { KEPT, RELABELLED } from '../../protocol/dataset/edits.ts';
import { InputError } from '../../protocol/errors.ts';
import type { Run } from '../../protocol/methods/results.ts';
import type { RecipeStep, RowReason, StepResult } from '../../protocol/steps/steps.ts';
import { counted } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { Memo } from '../compute/memo.ts';
import { countAtMost, positions, rowsWhere } from '../compute/order.ts';
import { narrowed, type Pool } from '../features/pool.ts';
import { stampOfFiles } from '../methods/run.ts';
import type { Workspace } from '../methods/workspace.ts';
import { withLabels } from './corrections.ts';
import { configureStep, titleOfStep } from './registry.ts';
import { Standing, unchecked, type Correction, type Outcome, type StepContext } from './step.ts';

export type Rules = Pick<Run, 'steps' | 'seed' | 'pins' | 'tokenizer'>;

/** What some steps have made of a pool. */
export interface Passed {
  /** Stands for the steps so far and all that they depend on. */
  key: string;
  /** The rows that are left, under their corrected labels. It may be empty. */
  pool: Pool;
  results: StepResult[];
  /** The label that each corrected source row was given last, as an edit spells it. */
  corrections: Map<number, string>;
  /** Why a step dropped a source row, or failing that corrected it. */
  reasonOf(row: number, full?: boolean): RowReason | undefined;
}

function standingsOf({ edited }: Workspace, { pins }: Rules): Uint8Array {
  const standings = edited.overlay.states.map((state) =>
    state === KEPT
      ? Standing.kept
      : state === RELABELLED
        ? Standing.relabelled
        : Standing.undecided,
  );
  for (const row of pins?.out ?? []) standings[row] = Standing.pinnedOut;
  for (const row of pins?.in ?? []) standings[row] = Standing.kept;
  return standings;
}

function holds(ascending: Int32Array, row: number): boolean {
  return ascending[countAtMost(ascending, row) - 1] === row;
}

function without(pool: Pool, dropped: Int32Array, rowCount: number): Pool {
  if (dropped.length === 0) return pool;
  const isDropped = new Uint8Array(rowCount);
  for (const row of dropped) isDropped[row] = 1;
  const staying = rowsWhere(positions(pool.size), (at) => !isDropped[pool.sourceRows[at]]);
  return narrowed(pool, staying);
}

function applied(
  before: Passed,
  asked: RecipeStep,
  { drop, correct = new Map(), reasonOf, warnings = [], diagnostics = [], ...said }: Outcome,
  standings: Uint8Array,
): Omit<Passed, 'key'> {
  const isOpen = (row: number): boolean => standings[row] !== Standing.kept;
  const dropped = rowsWhere(Int32Array.from(drop), isOpen).sort();
  const labelOf = new Map([...correct].filter(([row]) => isOpen(row)));
  const corrected = Int32Array.from(labelOf.keys()).sort();
  const spared = drop.length + correct.size - dropped.length - corrected.length;
  const pool = withLabels(without(before.pool, dropped, standings.length), labelOf);
  const given = Array.from(corrected, (row) => labelOf.get(row) as Correction);
  const spellings = given.map(({ suggested, label }) => label ?? pool.target.classNames[suggested]);
  const title = titleOfStep(asked);
  const overruled = `${counted(spared, 'row stays as it is', 'rows stay as they are')} against this rule, since you kept or pinned ${spared === 1 ? 'it' : 'them'}.`;
  const result: StepResult = {
    ...said,
    kind: asked.kind,
    title,
    off: asked.off === true,
    dropped,
    corrected,
    correctedTo: Int32Array.from(given, ({ suggested }) => suggested),
    ...(pool.target.values && { correctedLabels: spellings }),
    spared,
    left: pool.size,
    diagnostics,
    warnings: spared > 0 ? [...warnings, overruled] : warnings,
  };
  const corrections = labelOf.size > 0 ? new Map(before.corrections) : before.corrections;
  const placeOf = (row: number): number => countAtMost(corrected, row) - 1;
  for (const row of labelOf.keys()) corrections.set(row, spellings[placeOf(row)]);
  const [step, earlier] = [before.results.length, before.reasonOf];
  return {
    pool,
    results: [...before.results, result],
    corrections,
    reasonOf(row, full = false) {
      if (holds(dropped, row)) return { ...reasonOf(row, full), step };
      if (labelOf.has(row))
        return { ...reasonOf(row, full), step, corrected: corrections.get(row) };
      return earlier(row, full);
    },
  };
}

async function outcomeOf(context: StepContext, asked: RecipeStep): Promise<Outcome> {
  const { step, parameters } = configureStep(asked);
  if (asked.off) return { ...unchecked(''), unchecked: undefined };
  await step.check?.(parameters as never);
  const obstacle =
    context.pool.size === 0 ? 'No row reaches this step.' : step.unavailable?.(context.workspace);
  return obstacle ? unchecked(obstacle) : step.run(context, parameters as never);
}

/** Runs steps on one pool, and keeps what each came to: a change costs only the steps from it on. */
export class StepRunner {
  private readonly workspace: Workspace;
  private readonly source: Pool;
  private readonly passes = new Memo<Passed>(24);

  /** `source` is the training rows, or in a comparison those of them that are not held out. */
  constructor(workspace: Workspace, source = workspace.edited.training) {
    [this.workspace, this.source] = [workspace, source];
  }

  /** `tell` hears of each step as it ends. */
  async run(rules: Rules, job: Job, tell?: (sofar: Passed) => void): Promise<Passed> {
    const [{ workspace }, { steps = [], seed = 0, pins, tokenizer }] = [this, rules];
    let passed: Passed = {
      key: '',
      pool: this.source,
      results: [],
      corrections: new Map(),
      reasonOf: () => undefined,
    };
    for (const asked of steps) {
      const [before, { step, parameters }] = [passed, configureStep(asked)];
      const origin = before.key || JSON.stringify([seed, pins, tokenizer]);
      const own = [asked.kind, parameters, asked.off === true, stampOfFiles(step, parameters)];
      const key = `${origin} ${JSON.stringify(own)}`;
      passed = await this.passes.get(key, job, async () => {
        const standings = standingsOf(workspace, rules);
        const context = { ...workspace.services, pool: before.pool, seed, job };
        const outcome = await outcomeOf({ ...context, workspace, standings, tokenizer }, asked);
        return { ...applied(before, asked, outcome, standings), key };
      });
      tell?.(passed);
    }
    return passed;
  }
}

/** Refuses to go on to the method with no rows. */
export function requireRowsLeft({ pool, results }: Passed, name: string): void {
  if (pool.size > 0) return;
  const last = results.find(({ left }) => left === 0);
  throw new InputError(`${name}: no row is left after the step "${last?.title}".`);
}
