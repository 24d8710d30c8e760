/** The figures that a trainer reports: how they are read, which is the main one, and which way is up. */
import type { Metric, TrainerOptions } from '../../../protocol/experiment/trainer.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import { isFields, type Value } from '../../formats/records/value.ts';

/** In the order reported. A value may be NaN or infinite. */
export type Metrics = [name: string, value: number][];

/** What a bare number is called. */
const UNNAMED = 'score';
const MOST_METRICS = 100;
/** The fields of a report's records, and names that an object cannot safely hold. */
const TAKEN =
  /^(method|budget|rows|stderr|seconds|seeds|judge|metric|better|failed|cached|trainingSeconds|corrupted|slices|randomOfSameSize|againstRandom|recipe|step(Dropped|Corrected|Gain|Verdict|Answer)?)$/;

const anyOf = (words: string): RegExp => new RegExp(`^(${words.replaceAll(' ', '|')})$`);
const LOWER_IS_BETTER = anyOf(
  '\\w*loss(es)? err(ors?)? perplexity ppl nll r?mse rmsle mae s?mape wer cer eer ece fid kid lpips bpb bpc bpd \\w*entropy xent ce kl brier regret cost distance fpr fnr latency time runtime seconds',
);
const ACCURACY = anyOf('acc accuracy');
const OF_TRAINING = anyOf('train training');
const BOOKKEEPING = anyOf(
  'epochs? steps? iter(ation)?s? seeds? lr rate time runtime seconds? elapsed duration rows samples size count n budget flos pid',
);

function hasWord(name: string, words: RegExp): boolean {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  return spaced.split(/[^a-z]+/).some((word) => words.test(word));
}

export function isLowerBetter(name: string): boolean {
  return hasWord(name, LOWER_IS_BETTER);
}

/** Accuracy, then other results, then those on the training rows, and last what is no result at all. */
function rankOf(name: string): number {
  const isResult = hasWord(name, ACCURACY) || /loss|err/i.test(name);
  if (!isResult && hasWord(name, BOOKKEEPING)) return 3;
  if (hasWord(name, OF_TRAINING)) return 2;
  return hasWord(name, ACCURACY) ? 0 : 1;
}

function ranked(names: string[]): string[] {
  return names.toSorted((a, b) => rankOf(a) - rankOf(b));
}

function freeName(name: string): string {
  return TAKEN.test(name) || name in Object.prototype ? `trainer_${name}` : name;
}

/** The numbers in a JSON value. Those of nested records get names such as `test.loss`. */
export function metricsIn(value: Value | undefined, name = ''): Metrics {
  if (isFields(value))
    return [...value]
      .flatMap(([key, inner]) => metricsIn(inner, name ? `${name}.${key}` : key))
      .slice(0, MOST_METRICS);
  // JSON.stringify writes null for NaN.
  const isFigure = value === null || typeof value === 'number' || typeof value === 'bigint';
  return isFigure ? [[freeName(name || UNNAMED), Number(value ?? NaN)]] : [];
}

/** Three or four digits, at the size that is typical of the values. */
function decimalsFor(values: number[]): number {
  if (values.every((value) => Number.isInteger(value)) && values.some((value) => value > 1))
    return 1;
  const sizes = values.filter((value) => value !== 0).map(Math.abs);
  const typical = sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 1;
  const power = Math.floor(Math.log10(typical));
  return Math.max(0, Math.min(20, power < 0 ? 2 - power : 3 - power));
}

/** The metrics of one comparison. The first trial that succeeds settles which is the main one. */
export class MetricLog {
  private main: string | undefined;
  private readonly chosen: string | undefined;
  private readonly lowerIsBetter: boolean | undefined;
  private readonly seen = new Map<string, number[]>();

  constructor({ metric, lowerIsBetter }: TrainerOptions) {
    [this.chosen, this.lowerIsBetter] = [metric && freeName(metric), lowerIsBetter];
    this.main = this.chosen;
  }

  lacksChosen(metrics: Metrics): boolean {
    return this.chosen !== undefined && metrics.every(([name]) => name !== this.chosen);
  }

  /** Why a trial with these metrics has no result; undefined if it has one. */
  faultOf(metrics: Metrics): string | undefined {
    const names = metrics.map(([name]) => name);
    const main = this.main ?? ranked(names)[0];
    const value = new Map(metrics).get(main);
    if (value === undefined)
      return `The trainer did not report ${quoted(main)}, only ${listed(names.map(quoted), 12)}.`;
    return Number.isFinite(value) ? undefined : `The trainer's ${quoted(main)} is ${value}.`;
  }

  /** Takes in metrics that have no fault, and gives those that are finite. */
  add(metrics: Metrics): Record<string, number> {
    const finite = metrics.filter(([, value]) => Number.isFinite(value));
    this.main ??= ranked(metrics.map(([name]) => name))[0];
    for (const [name, value] of finite)
      this.seen.set(name, [...(this.seen.get(name) ?? []), value]);
    return Object.fromEntries(finite);
  }

  /** The main one first. There is always that one, even before any trial has ended. */
  get metrics(): Metric[] {
    const main = this.main ?? UNNAMED;
    return [...new Set([main, ...ranked([...this.seen.keys()])])].map((name) => ({
      name,
      higherIsBetter: !((name === main ? this.lowerIsBetter : undefined) ?? isLowerBetter(name)),
      decimals: decimalsFor(this.seen.get(name) ?? []),
    }));
  }
}
