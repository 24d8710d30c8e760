/** What a race's laps add up to, also while they come in. */
import { estimateOf, pairedLead, type Estimate, type PairedLead } from './estimates.ts';
import { FIXED_RANDOM, FULL_TRAINING, type RaceTrial, type Race } from './schedule.ts';

export const RS2 = 'rs2';
/** What every schedule is judged against. */
export const rivals = [
  { id: RS2, title: 'RS2' },
  { id: FIXED_RANDOM, title: 'fixed random' },
] as const;
type Rival = (typeof rivals)[number];

export const RACE_SEEDS = 3;

/** One method over its seeds. All figures are means. */
export interface RaceStanding {
  method: string;
  title: string;
  seeds: number;
  /** At the end of training. */
  value: Estimate;
  steps: number;
  seconds: number;
  selectionSeconds: number;
  distinctRows: number;
  /**
   * How far ahead at the end; positive is better, under either measure. Null for the rival itself
   * and for full training, which has more steps.
   */
  against: Record<Rival['id'], PairedLead | null>;
  curve: { steps: number; seconds: number; value: Estimate }[];
}

const mean = (values: number[]): number => estimateOf(values).mean;

function marginOver(rival: string, own: RaceTrial[], { laps, measure }: Race): PairedLead | null {
  if (own[0].method === rival || own[0].method === FULL_TRAINING) return null;
  const sign = measure === 'accuracy' ? 1 : -1;
  const endOf = ({ points }: RaceTrial): number => points[points.length - 1].value;
  const gaps = own.flatMap((lap) => {
    const twin = laps.find(({ method, seed }) => method === rival && seed === lap.seed);
    return twin ? sign * (endOf(lap) - endOf(twin)) : [];
  });
  return pairedLead(gaps);
}

/** Seeds may be judged at different steps, so points are matched by their share of the run. */
function meanCurve(laps: RaceTrial[]): RaceStanding['curve'] {
  const length = Math.min(...laps.map(({ points }) => points.length));
  return Array.from({ length }, (_, at) => {
    const share = length > 1 ? at / (length - 1) : 1;
    const matched = laps.map(({ points }) => points[Math.round(share * (points.length - 1))]);
    return {
      steps: mean(matched.map(({ steps }) => steps)),
      seconds: mean(matched.map(({ seconds }) => seconds)),
      value: estimateOf(matched.map(({ value }) => value)),
    };
  });
}

/** Full training, then the others, best first. */
export function raceStandings(race: Race): RaceStanding[] {
  const standings = [...new Set(race.laps.map(({ method }) => method))].map((method) => {
    const own = race.laps.filter((lap) => lap.method === method);
    const curve = meanCurve(own);
    return {
      method,
      title: own[0].title,
      seeds: own.length,
      ...curve[curve.length - 1],
      selectionSeconds: mean(own.map((lap) => lap.selectionSeconds)),
      distinctRows: Math.round(mean(own.map((lap) => lap.distinctRows))),
      against: {
        [RS2]: marginOver(RS2, own, race),
        [FIXED_RANDOM]: marginOver(FIXED_RANDOM, own, race),
      },
      curve,
    };
  });
  const sign = race.measure === 'accuracy' ? -1 : 1;
  const isFull = ({ method }: RaceStanding): number => Number(method === FULL_TRAINING);
  return standings.sort((a, b) => isFull(b) - isFull(a) || sign * (a.value.mean - b.value.mean));
}

/** Such as "wins by 2.1", for a column that names the rival. */
export function describeMargin(margin: PairedLead | null): string {
  if (!margin) return '';
  const { lead, verdict } = margin;
  if (lead.stderr === null) return 'one seed cannot tell';
  if (verdict === 'unclear') return 'no clear difference';
  const gap = Math.abs(lead.mean);
  return `${verdict === 'beats' ? 'wins' : 'loses'} by ${gap < 0.05 ? '< 0.1' : gap.toFixed(1)}`;
}

export const measureTitles = { accuracy: 'Accuracy, %', perplexity: 'Perplexity' };

export const RACE_READING =
  '± is the standard error over the seeds. Time includes choosing the rows. Verdicts compare the ends of runs with the same seed, at 95% confidence. They take no account of time, or of the luck of which rows were held out.';
