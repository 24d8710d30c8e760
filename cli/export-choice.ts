import { UsageError } from '../protocol/errors.ts';
import type { ExportChoice } from '../protocol/exports.ts';

export interface OptionFlags {
  spreadsheetSafe?: boolean;
  verbatim?: boolean;
  labelHistory?: boolean;
}

/** What the flags say of cells and added columns, or else what a recipe has `recorded`. */
export function optionsOf(
  { spreadsheetSafe, verbatim, labelHistory }: OptionFlags,
  recorded?: ExportChoice,
): Pick<ExportChoice, 'formulas' | 'labelHistory'> {
  if (spreadsheetSafe && verbatim)
    throw new UsageError('Give --spreadsheet-safe or --verbatim, not both.');
  return {
    formulas: spreadsheetSafe ? 'guarded' : verbatim ? 'verbatim' : recorded?.formulas,
    labelHistory: labelHistory ?? recorded?.labelHistory,
  };
}
