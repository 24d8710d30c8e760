/** Why rows are dropped or corrected, fetched for those on screen. */
import { useEffect, useState } from 'react';
import type { Run } from '../../../protocol/methods/results.ts';
import { NO_METHOD, type RowReason } from '../../../protocol/steps/steps.ts';
import { call } from '../../engine/client.ts';
import { openDataset, useIsStale } from '../dataset/dataset.ts';
import { showError } from '../jobs.ts';
import { rememberLast } from '../newest.ts';
import { useStepRows } from '../view/step-rows.ts';
import { useView } from '../view/view.ts';
import { useFunnel } from './funnel.ts';
import type { Rules } from './rules.ts';
import { useRun } from './run.ts';
import { useChosenStep } from './steps.ts';

type Answer = RowReason | null;

/** A step's reasons are asked without what follows it, which may be slow or may have failed. */
const runThrough = rememberLast(({ dataset, edits, steps, ...shared }: Rules, at: number): Run => ({
  ...shared,
  steps: steps.slice(0, at + 1),
  method: NO_METHOD,
}));

/** The run that explains a row. There is none while the answers on screen are outdated. */
function useExplainingRun(row: number): Run | undefined {
  const [at, isOfStep] = [useChosenStep(), useStepRows()?.[row] === 1];
  const isStepOnShow = useView(({ tab }) => tab === 'step');
  const ofStep = useFunnel(({ rules, settled }) =>
    rules && isOfStep && at !== null && at < settled ? runThrough(rules, at) : undefined,
  );
  const whole = useRun(({ answered, selection }) => (answered ? selection?.run : undefined));
  const isStale = useIsStale(useRun((run) => run.edits));
  if (useView((view) => view.screen !== 'select') || isStale) return undefined;
  return isStepOnShow ? (ofStep ?? whole) : (whole ?? ofStep);
}

/** The rows that one render asks about go in one call. */
const batches = new WeakMap<Run, { rows: number[]; answers: Promise<Answer[]> }>();

async function briefReason(run: Run, row: number): Promise<Answer> {
  const send = async (rows: number[]): Promise<Answer[]> => {
    await Promise.resolve();
    batches.delete(run);
    return call(openDataset().handle.id, 'reasons', { run, rows });
  };
  const rows = batches.get(run)?.rows ?? [];
  const answers = batches.get(run)?.answers ?? send(rows);
  batches.set(run, { rows, answers });
  const place = rows.push(row) - 1;
  return (await answers)[place];
}

async function fullReason(run: Run, row: number): Promise<Answer> {
  return (await call(openDataset().handle.id, 'reasons', { run, rows: [row], full: true }))[0];
}

/** Null for a row that is kept as it is, and until the answer has come. `full` adds any overlap. */
export function useReason(row: number, full = false): Answer {
  const run = useExplainingRun(row);
  const [found, setFound] = useState<{ run: Run; row: number; reason: Answer }>();
  useEffect(() => {
    if (!run) return;
    let isWanted = true;
    (full ? fullReason : briefReason)(run, row).then(
      (reason) => isWanted && setFound({ run, row, reason }),
      (error: unknown) => isWanted && showError(error),
    );
    return () => void (isWanted = false);
  }, [run, row, full]);
  return found && found.run === run && found.row === row ? found.reason : null;
}
