import { UsageError } from '../../../protocol/errors.ts';
import type { Declarations, ValuesOf } from '../../../protocol/methods/parameters.ts';
import { formatCount, listed, quoted } from '../../../protocol/words.ts';
import type { Trend } from './trend.ts';
import { MIDDLE, type Window } from './windows.ts';

/** What the curator carries from one stretch of their own training to the next. */
export const roundTripParameters = {
  centre: {
    type: 'number',
    title: 'Window centre',
    help: 'A percentile of perplexity: 0 is easiest. With a trace, where the last windows lay.',
    stage: 'select',
    default: MIDDLE,
    min: 0,
    max: 100,
  },
  centres: {
    type: 'per-class',
    title: 'Centres by source',
    help: 'Takes the place of the window centre for the sources that it names.',
    stage: 'select',
    default: [],
  },
  trace: {
    type: 'file',
    title: 'Loss trace',
    help: 'Step and loss from training on the last windows: CSV, JSON Lines or trainer_state.json.',
    stage: 'select',
    default: '',
  },
  since: {
    type: 'integer',
    title: 'Trace after step',
    help: 'Only later steps count, for a trace that also holds earlier windows.',
    stage: 'select',
    default: null,
    min: 0,
    max: 1_000_000_000,
  },
} as const satisfies Declarations;

export function givenCentres(
  names: string[],
  { centre, centres }: ValuesOf<typeof roundTripParameters>,
): number[] {
  for (const [name, value] of centres) {
    if (!names.includes(name)) {
      const known = listed(names.map(quoted));
      throw new UsageError(`centres: there is no source ${quoted(name)}. There are: ${known}.`);
    }
    if (value > 100) throw new UsageError(`centres takes percentiles up to 100, not ${value}.`);
  }
  const own = new Map(centres);
  return names.map((name) => own.get(name) ?? centre);
}

/** Source names are the curator's text, and the flags are meant to be pasted into a shell. */
function flag(name: string, value: number): string {
  const setting = `${name}=${value}`;
  return `--set ${/^[\w.=/-]+$/.test(setting) ? setting : `'${setting.replaceAll("'", "'\\''")}'`}`;
}

/** The most common centre, and then the sources whose windows have met an end. */
function flagsFor(windows: Window[]): string {
  const centres = windows.map(({ centre }) => Number(centre.toFixed(6)));
  const countOf = (centre: number): number => centres.filter((each) => each === centre).length;
  const usual = [...new Set(centres)].reduce((a, b) => (countOf(b) > countOf(a) ? b : a));
  const others = windows.flatMap(({ name }, at) =>
    centres[at] === usual ? [] : flag(`centres.${name}`, centres[at]),
  );
  return [flag('centre', usual), ...others].join(' ');
}

const outcomes = {
  harder: 'fell, so the windows move towards harder rows',
  hold: 'was flat, so the windows stay',
  easier: 'rose, so the windows move towards easier rows',
};

export function explainRound(windows: Window[], trend: Trend | undefined): string {
  const next = `For the next windows, train on these rows, score the rows again with that model, and pass its signals and its loss trace with: ${flagsFor(windows)}`;
  if (!trend) return `One frozen window is the paper's static baseline, and not yet SST. ${next}`;
  const { first, last, slope, move } = trend;
  return (
    `From step ${formatCount(first)} to ${formatCount(last)} the loss ${outcomes[move]} (slope ${slope.toPrecision(2)} a step). ` +
    `${next} (and ${flag('since', Math.floor(last))} if the step numbers carry on)`
  );
}
