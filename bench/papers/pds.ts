import type * as Library from '../../worker/index.ts';
import { built } from '../built.ts';
import { banking77, gsm8k, scratch } from '../data.ts';
import { mixedText } from '../mixed-text.ts';
import type { Paper, Runs } from './paper.ts';

const MIX = { sums: 800, queries: 7200, target: 200, test: 300 };
/** The paper's is the last. */
const PERCENTS = [10, 40];

const { openDataset } = await built<typeof Library>('index');

export const paper: Paper = {
  name: 'PDS',
  claim:
    'Pretrained on the 40% of a web corpus that PDS keeps, a 470M model scores 48.2, against 47.0 with a random 40% (Table 1).',
  experiment:
    'The built-in language model, pretrained on 40% of 8,000 mixed texts, with a GSM8K target.',
  setting:
    "A tenth of the pool is GSM8K problems with their answers, and the rest is Banking77 queries. The target is 200 other problems, and Compare judges by perplexity on 300 more. Every subset is trained on from scratch for the same number of steps. This is far easier than the paper's task, in which the pool is all web text and the tests are unlike the target. The proxy is also of the same size as the learner.",
  needs: ['GSM8K', 'BANKING77'],

  async run() {
    const from = { gsm8k: gsm8k ?? '', banking77: banking77 ?? '' };
    const { pool, target, test } = await mixedText(from, MIX, scratch(''));
    const curation = await openDataset(pool, { validationFiles: [target], testFiles: [test] });
    const budgets = PERCENTS.map((percent) => ({ percent }));
    const { trials } = await curation.compare({ methods: ['pds'], budgets, seeds: 3 });
    curation.close();
    const runs = (method: string, percent: number): Runs =>
      trials
        .filter((trial) => trial.method === method && trial.budget === `${percent}%`)
        .sort((a, b) => a.seed - b.seed)
        .map(({ values }) => values.perplexity ?? NaN);
    const byBudget = (method: string): Runs[] => PERCENTS.map((percent) => runs(method, percent));
    const lead = { ahead: runs('pds', 40), lowerIsBetter: true };
    return {
      headline: {
        measure: 'Perplexity',
        runs: { PDS: runs('pds', 40), random: runs('random', 40) },
      },
      checks: [
        { claim: 'PDS beats random at 40%', ...lead, behind: runs('random', 40) },
        { claim: 'It beats all rows at equal steps', ...lead, behind: runs('all', 100) },
      ],
      tables: [
        {
          measure: 'Perplexity on GSM8K, lower is better',
          columns: [...PERCENTS, 100].map((percent) => `${percent}%`),
          rows: [
            ['PDS', ...byBudget('pds'), '–'],
            ['Random', ...byBudget('random'), runs('all', 100)],
          ],
        },
      ],
    };
  },
};
