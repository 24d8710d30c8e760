/** What the steps have come to. Each is answered as it ends, before later ones and the method. */
import type { Update } from '../../../protocol/calls/calls.ts';
import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import type { Funnel } from '../../../protocol/steps/steps.ts';
import { call } from '../../engine/client.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { cancelJobs, runJob } from '../jobs.ts';
import { isWorthFinishing, sharedSteps, type Rules } from './rules.ts';

export interface Failure {
  message: string;
  cancelled: boolean;
}

interface FunnelState {
  rules: Rules | null;
  /** Its results from `settled` on answer earlier settings, and are shown only as outdated. */
  funnel: Funnel | null;
  /** How many of the first steps have been answered as they are now set. */
  settled: number;
  /** Why the step after those has no answer. */
  failure: Failure | null;
  /** The step whose slider is moving. Nothing after it runs until the slider rests. */
  sliding: number | null;
}

export const useFunnel = datasetStore<FunnelState>(() => ({
  rules: null,
  funnel: null,
  settled: 0,
  failure: null,
  sliding: null,
}));

/** The call in flight, and how many of its steps have ended. */
let running: { rules: Rules; ended: number } | undefined;

export function failureOf(error: unknown): Failure {
  return { message: reportOf(error).message, cancelled: isCancelled(error) };
}

function dropUnwanted(): void {
  const { rules } = useFunnel.getState();
  if (running && rules && !isWorthFinishing(running.rules, running.ended, rules))
    cancelJobs('steps');
}

/** Outdates the answers that these rules change, and stops work that they make useless. */
export function setRules(rules: Rules, sliding: number | null): void {
  const { rules: before, funnel, settled } = useFunnel.getState();
  if (JSON.stringify(before) === JSON.stringify(rules))
    return useFunnel.setState({ sliding, failure: null });
  const shared = before ? sharedSteps(before, rules) : 0;
  // While each step keeps its place, its earlier rows stay in view, so a list keeps its scroll.
  const kindsOf = (each: Rules | null): string => String(each?.steps.map(({ kind }) => kind));
  const kept = kindsOf(before) === kindsOf(rules) ? Infinity : shared;
  useFunnel.setState({
    rules,
    funnel:
      funnel && before?.edits === rules.edits && rules.steps.length > 0
        ? { ...funnel, steps: funnel.steps.slice(0, kept) }
        : null,
    settled: Math.min(settled, shared),
    failure: null,
    sliding,
  });
  dropUnwanted();
}

function adopt(asked: Rules, told: Funnel): void {
  const [{ rules, funnel, settled }, ended] = [useFunnel.getState(), told.steps.length];
  if (!rules || ended <= settled || !isWorthFinishing(asked, ended - 1, rules)) return;
  const earlier = funnel?.steps ?? [];
  const steps = [
    ...earlier.slice(0, settled),
    ...told.steps.slice(settled),
    ...earlier.slice(ended),
  ];
  useFunnel.setState({
    funnel: { ...told, steps },
    settled: Math.min(ended, sharedSteps(asked, rules)),
  });
}

/** Answers the steps that have no answer yet. True once all of them have one. */
export async function runSteps(): Promise<boolean> {
  const { rules, settled, sliding } = useFunnel.getState();
  if (!rules) return false;
  const { dataset, edits, steps, ...shared } = rules;
  const wanted = sliding === null ? steps : steps.slice(0, sliding + 1);
  if (settled >= wanted.length) return sliding === null;
  const flight = (running = { rules, ended: 0 });
  try {
    await runJob('steps', sliding === null ? 'Running the steps' : '', ({ signal, onUpdate }) => {
      const follow = (update: Update): void => {
        if (update.type !== 'funnel') return onUpdate(update);
        flight.ended = update.funnel.steps.length;
        adopt(rules, update.funnel);
        if (flight.ended < wanted.length) dropUnwanted();
      };
      return call(dataset, 'funnel', { ...shared, steps: wanted }, { signal, onUpdate: follow });
    });
    return sliding === null && useFunnel.getState().rules === rules;
  } catch (error) {
    const { rules: now, funnel, settled: at } = useFunnel.getState();
    const answered = funnel && { ...funnel, steps: funnel.steps.slice(0, at) };
    if (now === rules) useFunnel.setState({ funnel: answered, failure: failureOf(error) });
    return false;
  } finally {
    running = undefined;
  }
}
