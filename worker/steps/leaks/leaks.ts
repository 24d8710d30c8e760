import { THRESHOLDS } from '../../../protocol/audit/audit.ts';
import { findCopies } from '../../audit/copies.ts';
import { defineStep } from '../step.ts';

export const leaks = defineStep({
  id: 'leaks',
  title: 'Leaks',
  summary: 'Drops training rows that have a copy in the validation or test split.',
  parameters: {
    threshold: {
      type: 'number',
      title: 'Similarity',
      help: 'From which two rows are copies. At 1, only exact copies are.',
      stage: 'select',
      default: THRESHOLDS.default,
      min: THRESHOLDS.lowest,
      max: 1,
    },
  },
  unavailable: ({ edited }) =>
    edited.dataset.splitOfRow.some(Boolean) ? null : 'There is no validation or test split.',
  readsEmbeddings: () => true,

  async run({ workspace, pool, seed, job }, { threshold }) {
    const reaching = new Set(pool.sourceRows);
    const { leaks: found } = await findCopies(workspace, { seed, threshold }, job);
    const leakOf = new Map(found.map((leak) => [leak.row, leak]));
    return {
      drop: [...leakOf.keys()].filter((row) => reaching.has(row)),
      reasonOf(row) {
        const { other, split, exact } = leakOf.get(row) ?? found[0];
        return { text: `${exact ? 'exact' : 'near'} copy of ${split} row ${other}`, other };
      },
    };
  },
});
