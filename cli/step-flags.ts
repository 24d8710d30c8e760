/** The flags that stand for steps and limits. */
import type { Command } from 'commander';
import { UsageError } from '../protocol/errors.ts';
import type { Run } from '../protocol/methods/results.ts';
import type { RecipeStep } from '../protocol/steps/steps.ts';
import { quoted } from '../protocol/words.ts';
import { droppable, limitsOf, listSteps, stepsOf, type RuleWords } from '../worker/index.ts';
import { collect } from './data-flags.ts';
import { parseSettings } from './settings.ts';

export interface StepFlags extends RuleWords {
  tokenizer?: string;
  set?: string[];
}

export type Rules = Pick<Run, 'steps' | 'limits' | 'tokenizer'>;

export function withStepFlags(command: Command): Command {
  return command
    .optionsGroup('Steps before the method (repeatable; --set STEP.NAME=VALUE tunes one):')
    .option(
      '--where <expression>',
      `keep rows for which it holds: "licence != 'nc' and words >= 20"`,
      collect,
    )
    .option('--drop <a,b>', `${droppable().join(', ')}; they run in the order given`, collect)
    .option('--against <file>', 'a benchmark that the training rows must not contain', collect)
    .optionsGroup('Limits on the kept rows (repeatable):')
    .option('--min <column[=value]:size>', 'such as region:50, for each of its values', collect)
    .option('--max <column[=value]:size>', 'such as source=web:20%', collect)
    .option(
      '--balance <column>',
      'an equal share for each value, as far as its rows allow',
      collect,
    )
    .option(
      '--tokenizer <name>',
      'what counts tokens: a tokenizer.json, its folder, or a Hugging Face id',
    );
}

function ownerOf(setting: string): string | undefined {
  return listSteps().find(({ id }) => setting.startsWith(`${id}.`))?.id;
}

/** The `--set`s that are no step's. */
export function settingsLeft({ set = [] }: StepFlags): string[] {
  return set.filter((setting) => ownerOf(setting) === undefined);
}

/** Each `--set STEP.NAME=VALUE` applies to every step of that kind. */
export function withSettings(steps: RecipeStep[], { set = [] }: StepFlags): RecipeStep[] {
  const stray = set.find(
    (each) => ownerOf(each) && !steps.some(({ kind }) => kind === ownerOf(each)),
  );
  if (stray) throw new UsageError(`--set ${quoted(stray)} tunes a step that is not asked for.`);
  return steps.map((step) => {
    const own = set.filter((setting) => ownerOf(setting) === step.kind);
    const declared = listSteps().find(({ id }) => id === step.kind)?.parameters ?? {};
    const settings = own.map((setting) => setting.slice(step.kind.length + 1));
    const parameters = { ...step.parameters, ...parseSettings(declared, settings, 'step') };
    return { ...step, parameters };
  });
}

export function rulesOf(flags: StepFlags): Rules {
  const [steps, limits] = [withSettings(stepsOf(flags), flags), limitsOf(flags)];
  return {
    steps: steps.length > 0 ? steps : undefined,
    limits: limits.length > 0 ? limits : undefined,
    tokenizer: flags.tokenizer,
  };
}
