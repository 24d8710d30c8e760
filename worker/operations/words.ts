/** For clients in other languages, so that what a person types is read in one place. */

import { z } from 'zod';
import { labelledTasks } from '../../protocol/dataset/tasks.ts';
import { exportContents } from '../../protocol/exports.ts';
import { parseBudgets, parseSelectionBudget } from '../../protocol/methods/budget.ts';
import { operation } from './operation.ts';

const words = z.array(z.string()).optional();

export const wordOperations = {
  /** Reads budgets, steps, limits and an output's name as the command's flags do. It runs nothing. */
  parse: operation(
    z.strictObject({
      budget: z.string().optional(),
      budgets: words,
      where: words,
      drop: words,
      against: words,
      min: words,
      max: words,
      balance: words,
      output: z
        .strictObject({
          path: z.string(),
          content: z.enum(exportContents).optional(),
          task: z.enum([...labelledTasks, 'none']).optional(),
        })
        .optional(),
    }),
    async ({ budget, budgets, output, ...rules }) => {
      const { limitsOf, stepsOf } = await import('../steps/rule-words.ts');
      const { choiceFor } = await import('../export/choice.ts');
      return {
        budget: budget === undefined ? undefined : parseSelectionBudget(budget),
        budgets: budgets?.flatMap(parseBudgets),
        steps: stepsOf(rules),
        limits: limitsOf(rules),
        choice: output && choiceFor(output.path, output.content, output.task),
      };
    },
  ),
};
