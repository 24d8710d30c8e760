/** What a simulation's rounds add up to, also while they come in. Accuracies here are in percent. */
import { estimateOf, pairedLead, type Estimate, type Verdict } from './estimates.ts';
import type { SimulatedRound } from './labelling.ts';

export interface SimulatedCurve {
  method: string;
  /** By rising number of labels. */
  points: { labels: number; accuracy: Estimate }[];
  /** The mean accuracy over the curve, from the seeds that have come furthest. */
  overall: Estimate;
  /** Points ahead of random over the curve, paired by seed. Null for random itself. */
  lead: Estimate | null;
  verdict: Verdict | null;
  /** The mean time that choosing a batch took. */
  seconds: number;
}

function grouped(rounds: SimulatedRound[], by: 'seed' | 'labels'): SimulatedRound[][] {
  const keys = [...new Set(rounds.map((round) => round[by]))].sort((a, b) => a - b);
  return keys.map((key) => rounds.filter((round) => round[by] === key));
}

/** Each seed's mean. A seed that is still under way is left out: its early rounds would read low. */
function seedMeans(rounds: SimulatedRound[]): number[] {
  const seeds = grouped(rounds, 'seed');
  const longest = Math.max(...seeds.map(({ length }) => length));
  return seeds.filter(({ length }) => length === longest).map((own) => accuracyOf(own).mean);
}

function accuracyOf(rounds: SimulatedRound[]): Estimate {
  return estimateOf(rounds.map(({ accuracy }) => 100 * accuracy));
}

function againstRandom(
  own: SimulatedRound[],
  random: SimulatedRound[],
): Pick<SimulatedCurve, 'lead' | 'verdict'> {
  const gaps = own.flatMap((round) => {
    const twin = random.find(({ seed, labels }) => seed === round.seed && labels === round.labels);
    return twin && twin !== round ? { ...round, accuracy: round.accuracy - twin.accuracy } : [];
  });
  return pairedLead(seedMeans(gaps)) ?? { lead: null, verdict: null };
}

/** By method, in the order run. */
export function curvesOf(rounds: SimulatedRound[]): SimulatedCurve[] {
  const roundsOf = (id: string): SimulatedRound[] => rounds.filter(({ method }) => method === id);
  return [...new Set(rounds.map(({ method }) => method))].map((method) => {
    const own = roundsOf(method);
    return {
      method,
      points: grouped(own, 'labels').map((runs) => ({
        labels: runs[0].labels,
        accuracy: accuracyOf(runs),
      })),
      overall: estimateOf(seedMeans(own)),
      ...againstRandom(own, roundsOf('random')),
      seconds: estimateOf(own.map(({ seconds }) => seconds)).mean,
    };
  });
}

/** Such as "beats random by 2.1"; empty for random itself. */
export function describeVerdict({ lead, verdict }: SimulatedCurve): string {
  if (!lead) return '';
  if (lead.stderr === null) return 'one seed cannot tell';
  if (verdict === 'unclear') return 'no clear difference from random';
  return `${verdict === 'beats' ? 'beats' : 'loses to'} random by ${Math.abs(lead.mean).toFixed(1)}`;
}
