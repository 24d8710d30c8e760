import { join } from 'node:path';
import { banking77, gsm8k, scratch } from '../data.ts';
import { mixedText } from '../mixed-text.ts';
import { winnow } from '../processes.ts';
import { costCells, printTable } from '../report.ts';

const METHODS = ['lark', 'tokentune', 'sst', 'pds', 'longest', 'perplexity', 'rho-loss'];
const MIX = { sums: 800, queries: 7200, target: 200, test: 300 };
const MIX_BUDGETS = ['5%', '10%'];
const BUDGET = '30%';
const LIMIT_SECONDS = 180;

interface Mark {
  method: string;
  budget: string;
  perplexity: number;
  stderr: number;
}

/** Runs `winnow compare`, and gives its cells. ▼ is above random by over two standard errors. */
function perplexities(
  data: string[],
  methods: string[],
  budgets: string[],
): (method: string, budget: string) => string {
  const choices = ['--methods', methods.join(), '--budgets', budgets.join(), '--json'];
  const marks: Mark[] = JSON.parse(winnow('compare', ...data, ...choices).output);
  return (method, budget) => {
    const [own, random] = [method, 'random'].map((id) =>
      marks.find((mark) => mark.method === id && mark.budget === budget),
    );
    if (!own) throw new Error(`The comparison has no result for ${method} at ${budget}.`);
    const loses =
      random && own.perplexity - random.perplexity > 2 * Math.hypot(own.stderr, random.stderr);
    return `${own.perplexity.toFixed(1)}${loses ? ' ▼' : ''}`;
  };
}

async function mixedPool(from: { gsm8k: string; banking77: string }): Promise<void> {
  const { pool, target, test, sums } = await mixedText(from, MIX, scratch(''));
  const data = [pool, '--target', target, '--test', test];
  const cellOf = perplexities(data, ['pds'], MIX_BUDGETS);
  const rows = MIX_BUDGETS.flatMap((budget) =>
    ['pds', 'random'].map((method) => {
      const { output } = winnow('select', ...data, '--method', method, '--budget', budget);
      const kept = output.trim().split('\n').map(Number);
      const share = (100 * kept.filter((row) => row < sums).length) / kept.length;
      return [method, budget, `${share.toFixed(0)}%`, cellOf(method, budget)];
    }),
  );
  const share = `${((100 * MIX.sums) / (MIX.sums + MIX.queries)).toFixed(0)}%`;
  printTable(
    ['GSM8K mixed with Banking77', 'Budget', 'GSM8K among the kept', 'GSM8K perplexity'],
    [...rows, ['All rows', '100%', share, cellOf('all', '100%')]],
  );
}

function solutions(folder: string): void {
  const data = [join(folder, 'example_model_solutions.jsonl'), '--unnest-all', '--no-label'];
  const cellOf = perplexities(data, METHODS, [BUDGET]);
  const rows = METHODS.map((method) => {
    const cost = winnow('select', ...data, '--method', method, '--budget', BUDGET, '--no-cache');
    const inTime = cost.seconds < LIMIT_SECONDS ? 'yes' : 'no';
    return [method, cellOf(method, BUDGET), ...costCells(cost), inTime];
  });
  printTable(
    [`GSM8K solutions at ${BUDGET}`, 'Perplexity', 'Cold time', 'Memory', 'Under 3 minutes'],
    [
      ...rows,
      ['random', cellOf('random', BUDGET), '–', '–', '–'],
      ['All rows', cellOf('all', '100%'), '–', '–', '–'],
    ],
  );
}

export async function language(): Promise<void> {
  if (gsm8k && banking77) await mixedPool({ gsm8k, banking77 });
  else console.log('Set GSM8K and BANKING77 to their folders to measure the mixed pool.\n');
  if (gsm8k) solutions(gsm8k);
}
