/** Early recipes record neither their inputs' parts, nor the encoder, nor which roles were given. */
import { UsageError } from '../../protocol/errors.ts';
import { parameterFiles } from '../../protocol/methods/parameters.ts';
import type { Recipe } from '../../protocol/methods/results.ts';
import { catalogue } from '../features/encoders/catalogue.ts';
import { listMethods } from '../methods/registry.ts';

export const PARTS_ADVICE =
  'The recipe does not say what each file was for: give --labels, --validation and --test as you did then.';

export function isEarly({ inputs }: Recipe): boolean {
  return inputs.every(({ part }) => part === undefined);
}

function encoderFor(file: string, recipe: Recipe, given: string | undefined): string | undefined {
  const name = /^(?!built-in )(.+?) \(from /.exec(recipe.features)?.[1];
  if (name === undefined || recipe.columns.vector) return undefined;
  const encoder = given ?? catalogue.find(({ title }) => title === name)?.id;
  if (encoder) return encoder;
  throw new UsageError(
    `${file} was made with the encoder ${name}. Give its folder with --encoder.`,
  );
}

/** With what can be told from the rest of it. The data's parts are left to flags and to guesses. */
export function completed(file: string, recipe: Recipe, encoder: string | undefined): Recipe {
  const method = listMethods().find(({ id }) => id === recipe.method);
  const parameterCount = method ? parameterFiles(method.parameters, recipe.parameters).length : 0;
  return {
    ...recipe,
    inputs: recipe.inputs.map((input, at, { length }) =>
      at < length - parameterCount ? input : { ...input, part: 'parameter' },
    ),
    reading: {
      ...recipe.reading,
      encoder: encoderFor(file, recipe, encoder),
      // Files are joined by their ids before any other role is looked at.
      roles: recipe.columns.id?.map((column) => ({ column, role: 'id' })),
    },
  };
}
