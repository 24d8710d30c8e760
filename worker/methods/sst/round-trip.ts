import { basename } from 'node:path';
import { InputError, UsageError } from '../../../protocol/errors.ts';
import type { Declarations, ValuesOf } from '../../../protocol/methods/parameters.ts';
import { counted, formatCount, listed, quoted } from '../../../protocol/words.ts';
import { lastSteps, type Trace, type Trend } from './trend.ts';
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
  warmUp: {
    type: 'integer',
    title: 'Warm-up steps',
    help: "How long your warm-up was. A stretch is as long, so only that many of the trace's last steps count.",
    stage: 'select',
    default: null,
    min: 2,
    max: 1_000_000_000,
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

type RoundTrip = ValuesOf<typeof roundTripParameters>;

/** Line 5 of the paper's Algorithm 1 makes a stretch as long as the warm-up. */
export function lastStretch(trace: Trace, { trace: path, warmUp }: RoundTrip): Trace {
  if (warmUp === null) return trace;
  const stretch = lastSteps(trace, warmUp);
  if (stretch.steps.length >= 2) return stretch;
  throw new InputError(
    `${basename(path)}: a slope needs the loss at two steps or more, and the last ${formatCount(warmUp)} steps have one. Log the loss more often.`,
  );
}

export function givenCentres(names: string[], { centre, centres }: RoundTrip): number[] {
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

export function explainRound(
  windows: Window[],
  trend: Trend | undefined,
  { warmUp }: RoundTrip,
): string {
  const [length, flags] =
    warmUp === null
      ? ['as many steps as your warm-up took', flagsFor(windows)]
      : [counted(warmUp, 'step'), `${flagsFor(windows)} ${flag('warmUp', warmUp)}`];
  const next = `For the next windows, train on these rows for ${length}, score the rows again with that model, and pass its signals and its loss trace with: ${flags}`;
  if (!trend) return `One frozen window is the paper's static baseline, and not yet SST. ${next}`;
  const { first, last, slope, move } = trend;
  const onward =
    warmUp === null ? ` (and ${flag('since', Math.floor(last))} if the step numbers carry on)` : '';
  return `From step ${formatCount(first)} to ${formatCount(last)} the loss ${outcomes[move]} (slope ${slope.toPrecision(2)} a step). ${next}${onward}`;
}
