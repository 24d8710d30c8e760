import { InputError } from '../../../protocol/errors.ts';
import { counted, listed, quoted } from '../../../protocol/words.ts';
import type { DenseNetwork } from './dense-network.ts';

/**
 * Which class each output of an imported network stands for: as `wanted` lists them; else by
 * number, where the labels are outputs' numbers; else in the dataset's order. A lone output is the
 * logit of the second of two classes.
 */
export function outputClasses(
  file: string,
  outputs: number,
  known: string[],
  wanted?: string[],
): Pick<DenseNetwork, 'classNames' | 'gives' | 'warnings'> {
  const count = Math.max(2, outputs);
  const has = `${file} has ${counted(outputs, 'output')}`;
  if (wanted && (wanted.length !== count || new Set(wanted).size !== count)) {
    throw new InputError(`${has}, so it needs ${count} different class names.`);
  }
  const missing = wanted && known.find((name) => !wanted.includes(name));
  if (missing !== undefined) {
    throw new InputError(
      `${file}: the class ${quoted(missing)} is not among those of its outputs.`,
    );
  }

  const numbers = Array.from({ length: count }, (_, at) => String(at));
  const isNumbered = known.length > 0 && known.every((name) => numbers.includes(name));
  const classNames = wanted ?? (isNumbered ? numbers : known.length === count ? known : undefined);
  if (!classNames) {
    const mismatch = `${has}, but the dataset has ${known.length} classes, so only agreement is measured. Name the class of each output to measure accuracy.`;
    return {
      classNames,
      gives:
        outputs === 1 ? 'Its class is the sign of its output.' : 'Its class is its largest output.',
      warnings: known.length > 1 ? [mismatch] : [],
    };
  }
  const gives =
    outputs === 1
      ? `An output above 0 stands for ${quoted(classNames[1])}, and any other for ${quoted(classNames[0])}.`
      : `Its outputs are taken to be, in order: ${listed(classNames.map(quoted), 12)}.`;
  return { classNames, gives, warnings: [] };
}
