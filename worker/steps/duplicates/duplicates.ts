import { THRESHOLDS } from '../../../protocol/audit/audit.ts';
import { copyFamilies } from '../../audit/copy-families.ts';
import { copyPairs } from '../../audit/copy-pairs.ts';
import { defineStep } from '../step.ts';

export const duplicates = defineStep({
  id: 'duplicates',
  title: 'Duplicates',
  summary: 'Keeps one of each group of exact or near copies.',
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
  readsEmbeddings: () => true,

  async run({ workspace, pool, seed, job }, { threshold }) {
    const reaching = new Set(pool.sourceRows);
    const original = new Map<number, number>();
    for (const family of copyFamilies(await copyPairs(workspace, seed, job), threshold)) {
      const [first, ...others] = family.filter(({ row }) => reaching.has(row));
      for (const { row } of others) original.set(row, first.row);
    }
    return {
      drop: [...original.keys()],
      reasonOf: (row) => ({ text: `copy of row ${original.get(row)}`, other: original.get(row) }),
    };
  },
});
