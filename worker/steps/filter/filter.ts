import { InputError } from '../../../protocol/errors.ts';
import { sqlName, sqlText } from '../../../protocol/steps/expression.ts';
import { counted, formatCount, quoted, rounded } from '../../../protocol/words.ts';
import { inStretches } from '../../dataset/filter/text.ts';
import type { Pool } from '../../features/pool.ts';
import { defineStep, unchecked, type StepContext } from '../step.ts';
import type { Scope } from './comparison.ts';
import { termOf } from './condition.ts';
import { parseCondition, type Clause } from './parse.ts';
import { asTruth, compare, type Reader, type Value } from './values.ts';

const PROBED_ROWS = 200;

interface Test extends Pick<Scope, 'named' | 'expected'> {
  text: string;
  read: Reader;
}

async function testOf(context: StepContext, where: string, { text, tree }: Clause): Promise<Test> {
  const scope: Scope = {
    context,
    named: new Map(),
    expected: [],
    refuse(cause) {
      throw new InputError(`${context.dataset.sources.name}, filter ${quoted(where)}: ${cause}`);
    },
  };
  const { read } = await termOf(tree, scope);
  // A column of true and false, or of 1 and 0, may stand alone. Any other would keep or drop all.
  const isTruth = (row: number): boolean =>
    /^(null|true|false|yes|no|[tfyn01])$/i.test(String(read(row)));
  if (!context.pool.sourceRows.subarray(0, PROBED_ROWS).every(isTruth))
    scope.refuse(`${text} is no condition. Compare it with something, as in words >= 20.`);
  return { text, read, named: scope.named, expected: scope.expected };
}

function spelled(value: Value): string {
  if (value === null) return 'empty';
  if (typeof value === 'string') return quoted(value);
  return String(typeof value === 'number' && !Number.isInteger(value) ? rounded(value, 6) : value);
}

/** A value that no row has is most often a slip in its spelling, which `!=` would hide. */
function absentValues({ sourceRows }: Pool, { expected }: Test): string[] {
  return expected.flatMap(({ term: { name = '', read, set }, text }) => {
    const valuesAt = (row: number): Value[] => set?.names(row) ?? [read(row)];
    const isAlike = (value: Value): boolean =>
      String(value).trim().toLowerCase() === text.trim().toLowerCase();
    const isSame = (value: Value): boolean => compare(value, text) === 0;
    if (sourceRows.some((row) => valuesAt(row).some(isSame))) return [];
    const alike = sourceRows.find((row) => valuesAt(row).some(isAlike));
    const hint =
      alike === undefined ? '' : ` Some have ${sqlText(String(valuesAt(alike).find(isAlike)))}.`;
    return `No row that reaches the filter has ${sqlText(text)} in ${sqlName(name)}.${hint}`;
  });
}

export const filter = defineStep({
  id: 'filter',
  title: 'Filter',
  summary: 'Keeps the rows for which a condition on their columns or measures holds.',
  parameters: {
    where: {
      type: 'expression',
      title: 'Keep rows where',
      help: "A condition as in SQL, such as licence != 'nc' and words >= 20.",
      stage: 'select',
      default: '',
    },
  },
  describe: ({ where }) => where.trim(),
  check: async ({ where }) => void (where.trim() && (await parseCondition(where))),
  readsEmbeddings: ({ where }) => /score/i.test(where),

  async run(context, { where }) {
    if (where.trim() === '') return unchecked('It has no condition yet.');
    const [{ pool, job }, tests] = [context, [] as Test[]];
    for (const clause of await parseCondition(where))
      tests.push(await testOf(context, where, clause));

    const drop: number[] = [];
    const [failed, unknown] = [tests.map(() => 0), tests.map(() => 0)];
    await inStretches(pool.size, job, (start, end) => {
      for (const row of pool.sourceRows.subarray(start, end)) {
        for (let at = 0; at < tests.length; at++) {
          const truth = asTruth(tests[at].read(row));
          if (truth) continue;
          drop.push(row);
          failed[at]++;
          if (truth === null) unknown[at]++;
          break;
        }
      }
    });

    const gaps = tests.flatMap(({ text }, at) =>
      unknown[at] > 0
        ? `${counted(unknown[at], 'row fails', 'rows fail')} ${text} for want of a value. To keep such rows, add "or … is null".`
        : [],
    );
    const rows = tests.map(({ text }, at) => [text, formatCount(failed[at])]).slice(0, 12);
    const columns = ['Condition', 'Rows that fail it first'];
    return {
      drop,
      reasonOf(row) {
        const { text, named } = tests.find(({ read }) => !asTruth(read(row))) ?? tests[0];
        const values = Array.from(named, ([name, read]) => `${name} is ${spelled(read(row))}`);
        return { text: `fails ${text}${values.length > 0 ? ` (${values.join(', ')})` : ''}` };
      },
      diagnostics: tests.length > 1 ? [{ type: 'table', title: 'Conditions', columns, rows }] : [],
      warnings: [...gaps, ...tests.flatMap((test) => absentValues(pool, test))],
    };
  },
});
