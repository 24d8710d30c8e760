import type { MethodInfo } from '../protocol/methods/method.ts';
import { listMethods } from '../worker/methods/registry.ts';
import type { CallName, RequestOf } from '../worker/operations/table.ts';

export type LongJob = {
  [Name in CallName]: { title: string; name: Name; request: RequestOf<Name> };
}[CallName];

const budget = { percent: 10 };

function job<Name extends CallName>(name: Name, request: RequestOf<Name>, which = ''): LongJob {
  return { title: `${name} ${which}`.trim(), name, request } as LongJob;
}

/** Selections and schedules, by every method that does, or does not, need text. */
function byMethod(onText: boolean): LongJob[] {
  const idsOf = (methods: MethodInfo[]): string[] =>
    methods.flatMap(({ id, needs }) => (needs.includes('text') === onText ? id : []));
  return [
    ...idsOf(listMethods()).map((method) => job('select', { method, budget }, method)),
    ...idsOf(listMethods('schedule')).map((method) => job('schedule', { method, budget }, method)),
  ];
}

/** For vectors of which some have labels and some none. Exports go to `path`. */
export function vectorJobs(path: string): LongJob[] {
  const most = { method: 'random', budget: { percent: 90 } };
  return [
    job('layout', {}),
    job('audit', {}),
    job('funnel', { steps: [{ kind: 'wrong-labels' }, { kind: 'duplicates' }] }),
    ...byMethod(false),
    ...listMethods('queue').map(({ id }) =>
      job('queue', { method: id, budget: { count: 100 } }, id),
    ),
    job('compare', { methods: ['el2n'], budgets: [budget], learner: 'mlp', seeds: 1 }),
    job('race', { methods: ['rs2'], budget, seeds: 1 }),
    job('simulate', { methods: ['margin'], batch: 100, rounds: 5, seeds: 1 }),
    job('compress', { method: 'corenet', budget, seeds: 1 }),
    job('pseudoLabels', {}),
    job('learningCurve', {}),
    ...(['csv', 'parquet'] as const).map((format) =>
      job('export', { run: most, side: 'kept', content: 'subset', format, path }, format),
    ),
  ];
}

export function textJobs(): LongJob[] {
  return [job('open', {}), ...byMethod(true)];
}
