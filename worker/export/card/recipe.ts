import { describeLimit } from '../../../protocol/methods/limits.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import type { Recipe } from '../../../protocol/methods/results.ts';
import { NO_METHOD } from '../../../protocol/steps/steps.ts';
import { counted, formatCount, listed } from '../../../protocol/words.ts';
import { findMethod } from '../../methods/registry.ts';
import { configureStep } from '../../steps/registry.ts';
import { digestOf } from '../recipe.ts';
import { markup, type Markup } from '../report/markup.ts';
import { factList } from './facts.ts';

/** As `--set` takes them. One that is empty says nothing, and is left out. */
function settingsOf(parameters: ParameterValues): string {
  return Object.entries(parameters)
    .flatMap(([name, value]) => {
      const text = Array.isArray(value)
        ? listed(value.map((each) => [each].flat().join(' ')))
        : String(value ?? 'auto');
      if (text === '') return [];
      return name === 'where' ? text : `${name}=${text}`;
    })
    .join(', ');
}

export function recipeSection(
  { steps = [], method, budget, limits = [], tokenizer, parameters, pins, edits, seed }: Recipe,
  kept: Int32Array,
  plain: (text: string) => string,
): Markup {
  const stepFacts = steps.map((asked, at): [string, string] => {
    const { step, parameters: values } = configureStep(asked);
    const title = `${step.title}${asked.off ? ' (switched off)' : ''}`;
    return [`Step ${at + 1}`, plain([title, settingsOf(values)].filter(Boolean).join(': '))];
  });
  const chooser = [findMethod('subset', method).title, settingsOf(parameters)];
  const size = budget?.replace(
    /^\d+(?=tokens$|boxes$|$)/,
    (count) => `${formatCount(Number(count))} `,
  );
  return markup`<section><h2>Recipe</h2>${factList([
    ...stepFacts,
    ['Method', plain(chooser.filter(Boolean).join(': '))],
    [
      'Budget',
      method === NO_METHOD ? undefined : (size?.replace(/ $/, ' rows') ?? "The method's own size"),
    ],
    ['Limits', limits.map(describeLimit).join('\n')],
    ['Tokenizer', tokenizer && plain(tokenizer)],
    ['Pins', pins && `${formatCount(pins.in.length)} in, ${formatCount(pins.out.length)} out`],
    ['By hand', edits && counted(edits.length, 'edit')],
    ['Seed', String(seed)],
    ['Kept (SHA-256)', digestOf(kept).sha256.slice(0, 12)],
  ])}</section>`;
}
