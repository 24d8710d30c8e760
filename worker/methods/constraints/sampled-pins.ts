/** How Winnow honoured pins before 0.4, which the recipes that it wrote need to give their rows again. */
import { joinRows, rowsWhere } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import type { Proposal } from '../method.ts';
import { FREE, type PoolPins } from '../pins.ts';

const MOST_TRIES = 4;

/** Asks for as many rows as leave enough once the pinned ones are set aside, and samples those. */
export async function sampleAroundPins(
  { in: pinnedIn, states, free }: PoolPins,
  budget: number,
  propose: (budget: number) => Proposal | Promise<Proposal>,
): Promise<{ proposal: Proposal; rows: Int32Array }> {
  const [wanted, share] = [budget - pinnedIn.length, states.length / Math.max(1, free)];
  // However the method chooses, this leaves enough.
  const enough = wanted + states.length - free;
  let asked = Math.min(states.length, Math.max(1, Math.round(wanted * share)));
  for (let tries = 1; ; tries++) {
    const proposal = await propose(asked);
    const open = rowsWhere(proposal.rows, (row) => states[row] === FREE);
    if (open.length >= wanted)
      return { proposal, rows: joinRows([new Random(0).sample(open, wanted), pinnedIn]) };
    const more = asked + Math.ceil(share * (wanted - open.length));
    asked = tries < MOST_TRIES ? Math.min(enough, more) : enough;
  }
}
