import { join } from 'node:path';
import { Random } from '../../worker/compute/random.ts';
import { banking77 } from '../data.ts';
import { shuffledRecords } from '../mixed-text.ts';
import { winnowMain } from '../processes.ts';
import { problems } from './fine-tuning/solutions.ts';
import { runPlan, seeds, writeLines, type Text } from './fine-tuning/training.ts';
import type { Paper, Runs } from './paper.ts';

/** Of each source. */
const POOL_ROWS = 120;
const TEST_ROWS = 30;
/** The paper's 30% for about two epochs, after its longest warm-up. */
const PLAN = { budget: 108, steps: 60, warmUp: 18 };

type Arm = 'sst' | 'frozen' | 'random' | 'all';

async function sources(): Promise<Record<string, Text[]>> {
  const queries = await shuffledRecords(join(banking77 ?? '', 'train.csv'), ['text', 'category']);
  const intents = queries.map(([query, intent]) => [query.trim(), intent.replaceAll('_', ' ')]);
  return {
    sums: new Random(0).shuffle(problems().map(({ human }) => human)),
    intents: intents.map(([query, intent]) => ({
      prompt: `Intent of: ${query}`,
      response: intent,
    })),
    queries: intents
      .toReversed()
      .map(([query, intent]) => ({ prompt: `Ask about: ${intent}`, response: query })),
  };
}

export const paper: Paper = {
  name: 'SST',
  claim:
    'With 30% of a mix of 15 sources, Llama3.1-8B scores 22.5 against 21.1 with random rows, and Qwen2.5-32B 42.8 against 40.8 (Table 1).',
  experiment: 'Pythia-70M, fine-tuned through the round trip on 30% of 360 rows from three tasks.',
  setting:
    "The tasks are solving GSM8K problems, naming a Banking77 query's intent, and writing a query for an intent. The student's top two layers take 60 steps of four rows in every arm. After 18 steps of warm-up, `winnow select` gives each window from the student's own losses and trace. The frozen window is the first of those, kept to the end. The measure is the mean loss on 30 held-out responses a task, which each seed draws anew.",
  reason:
    'The window moves only twice, by a slope that is fitted to 18 noisy batches, and sometimes back again. Its lead over a random 30% probably comes from seeing more distinct rows, in the warm-up and as windows change: drawing from all rows for as many steps does at least as well.',
  needs: ['GSM8K', 'BANKING77'],

  async run() {
    const named = Object.entries(await sources());
    const rowsFrom = (start: number, count: number): Text[] =>
      named.flatMap(([source, texts]) =>
        texts.slice(start, start + count).map((text) => ({ ...text, source })),
      );
    const pool = writeLines('tasks.jsonl', rowsFrom(0, POOL_ROWS));
    const choice = ['--no-label', '--method', 'sst', '--budget', String(PLAN.budget)];
    const arms = runPlan<Record<Arm, { loss: number; centres: number[] }[]>>('sst_round_trip', {
      ...PLAN,
      pool,
      tests: seeds.map((seed) => rowsFrom(POOL_ROWS + seed * TEST_ROWS, TEST_ROWS)),
      select: [process.execPath, winnowMain, 'select', pool, ...choice],
    });
    const loss = (arm: Arm): Runs => arms[arm].map((run) => run.loss);
    const centres = (arm: Arm): string =>
      arms[arm].map((run) => run.centres.at(-1)?.toFixed(1)).join(', ');
    const lead = { ahead: loss('sst'), lowerIsBetter: true, decimals: 3 };
    return {
      headline: {
        measure: 'Loss',
        runs: { SST: loss('sst'), random: loss('random') },
        decimals: 2,
      },
      checks: [
        { claim: 'SST beats a random 30%', ...lead, behind: loss('random') },
        { claim: 'A moving window beats a frozen one', ...lead, behind: loss('frozen') },
      ],
      tables: [
        {
          measure: 'Trained on',
          columns: ['Held-out loss', 'Last centre, by seed'],
          rows: [
            ['SST', loss('sst'), centres('sst')],
            ['A frozen window', loss('frozen'), centres('frozen')],
            ['A random 30%', loss('random'), '–'],
            ['All rows, for as many steps', loss('all'), '–'],
          ],
          decimals: 3,
        },
      ],
    };
  },
};
