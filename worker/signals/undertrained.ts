/**
 * A model that has hardly trained errs as often where it is surest as elsewhere, which is what the
 * noise model takes for wrong labels. So the doubts of the curator's own model are held against
 * the proxy's, which trains to the end.
 */
import { labelNoise, type LabelNoise } from './label-noise.ts';
import { favouriteSlot, probabilitiesOf, type OutOfFoldLogits } from './out-of-fold.ts';
import type { Context } from './signal.ts';

/** One count of doubted labels bears out another that is at most so many times as large, and so many more. */
const BORNE_OUT = { times: 2, rows: 5 };
const SURENESS = { unsure: 0.5, nearlyEven: 0.1 };

export function doubted({ wrong }: Pick<LabelNoise, 'wrong'>): number {
  return wrong.reduce((count, chance) => count + Number(chance > 0.5), 0);
}

export function isBorneOut(count: number, by: number): boolean {
  return count <= BORNE_OUT.times * by + BORNE_OUT.rows;
}

/** The mean probability of the likeliest class, from 0 where the logits are even to 1. */
function surenessOf(logits: OutOfFoldLogits): number {
  const { width, lumped } = logits;
  const probabilities = probabilitiesOf(logits, 1);
  const [rows, even] = [probabilities.length / width, 1 / (width + lumped - 1)];
  let total = 0;
  for (let row = 0; row < rows; row++) total += probabilities[favouriteSlot(logits, row)];
  return (total / rows - even) / (1 - even);
}

/**
 * Whether an unsure model doubts far more labels than the proxy does, and either those are most of
 * the labels, or its evidence is weak while the proxy's is strong or its logits are nearly even.
 */
export async function isUndertrained(
  context: Context,
  logits: OutOfFoldLogits,
  noise: LabelNoise,
): Promise<boolean> {
  const [count, sureness] = [doubted(noise), surenessOf(logits)];
  const doubtsMost = count > noise.wrong.length / 2;
  if (!(doubtsMost || noise.evidence === 'weak') || sureness >= SURENESS.unsure) return false;
  const proxy = await labelNoise(context);
  if (isBorneOut(count, proxy ? doubted(proxy) : 0)) return false;
  return doubtsMost || proxy?.evidence === 'strong' || sureness < SURENESS.nearlyEven;
}

/** The check of an undertrained model, which calls no label wrong. */
export function withoutDoubts(noise: LabelNoise, name: string): LabelNoise {
  const caveat = `${name}: its model is unsure of the rows, and Winnow's proxy does not bear out its doubts, so no label is called wrong. Train it for longer.`;
  const [wrong, suspicion] = [noise.wrong, noise.suspicion].map(
    ({ length }) => new Float32Array(length),
  );
  return { ...noise, wrong, suspicion, evidence: 'none', isInstanceDependent: false, caveat };
}
