import { randomUUID } from 'node:crypto';
import type { Audit } from '../protocol/audit/audit.ts';
import type { Experiment } from '../protocol/experiment/experiment.ts';
import type { PseudoLabels } from '../protocol/methods/labelling.ts';
import type { Run } from '../protocol/methods/results.ts';
import type { Compressed } from './evaluate/compression/dense-network.ts';
import type { Origin } from './export/recipe.ts';
import type { MadeSchedule } from './export/schedule.ts';

/** What is kept of each kind of result, so that an export writes exactly that. */
interface Kept {
  /** Its rows are selected again, and checked against the id. */
  selection: { id: string; run: Run };
  schedule: MadeSchedule;
  audit: { audit: Audit; classNames: string[] };
  'pseudo-labels': { pseudo: PseudoLabels };
  /** A compression has its network once it has ended. */
  experiment: { experiment: Experiment; network?: Compressed & { origin: Origin } };
}

export type KeptResult<Kind extends keyof Kept = keyof Kept> = {
  [Each in Kind]: { kind: Each } & Kept[Each];
}[Kind];

/** How many of each are kept. The oldest goes first. */
const capacities: Record<keyof Kept, number> = {
  selection: 256,
  schedule: 4,
  audit: 4,
  'pseudo-labels': 4,
  experiment: 16,
};

/** A dataset's recent results, by id. */
export class Results {
  private readonly byId = new Map<string, KeptResult>();

  add(result: KeptResult, id: string = randomUUID()): string {
    this.byId.delete(id);
    this.byId.set(id, result);
    const alike = [...this.byId].filter(([, { kind }]) => kind === result.kind);
    if (alike.length > capacities[result.kind]) this.byId.delete(alike[0][0]);
    return id;
  }

  find(id: string): KeptResult | undefined {
    return this.byId.get(id);
  }

  /** Oldest first. Only the released calls that name no result need it. */
  all<Kind extends keyof Kept>(kind: Kind): KeptResult<Kind>[] {
    return [...this.byId.values()].filter(
      (result): result is KeptResult & KeptResult<Kind> => result.kind === kind,
    );
  }
}
