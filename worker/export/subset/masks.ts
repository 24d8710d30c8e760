import type { ExportChoice } from '../../../protocol/exports.ts';
import { TRAINED } from '../../../protocol/methods/tokens.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Column } from '../../formats/table.ts';
import type { Exportable } from './exportable.ts';
import { freeName } from './verdicts.ts';

export const NO_PLACE_FOR_MASKS =
  "This export has no place for the method's token masks, which training should use. Export the rows to .jsonl or .parquet for them.";

export function holdsMasks({ content, format }: ExportChoice): boolean {
  const hasRecords = ['subset', 'table', 'dataset'].includes(content);
  return hasRecords ? format !== 'npz' : format === 'csv';
}

/**
 * For the kept rows of a method that masks tokens: `tokens`, `token_labels` (0 ignore, 1 train,
 * 2 distil), `token_mask` (1 to train, for trainers that cannot distil) and `signals_origin`.
 * Signals that have the model's own ids also give `input_ids`.
 */
export function maskColumns(
  { masks, kept, rowCount }: Exportable,
  present: Column[],
  warnings: string[],
): Column[] {
  if (!masks) return [];
  const [tokens, ids, labels, plain, origin] = Array.from({ length: 5 }, () =>
    new Array<string | null>(rowCount).fill(null),
  );
  for (const row of kept) {
    const mask = masks.labelsOf(row);
    if (mask.length === 0) continue;
    const spelled = masks.tokensOf(row);
    tokens[row] = spelled && JSON.stringify(spelled);
    ids[row] = JSON.stringify(masks.idsOf?.(row)) ?? null;
    labels[row] = `[${mask.join()}]`;
    plain[row] = `[${mask.map((label) => Number(label === TRAINED)).join()}]`;
    origin[row] = masks.origin;
  }

  const unmasked = kept.filter((row) => labels[row] === null);
  if (unmasked.length > 0) {
    warnings.push(
      `There are no token signals for ${counted(unmasked.length, 'kept row')} (the first is row ${formatCount(unmasked[0])}), whose masks were left empty.`,
    );
  }
  if (!masks.idsOf && kept.some((row) => labels[row] !== null && tokens[row] === null)) {
    warnings.push(
      `Where ${masks.origin} has no "tokens", they were left empty. The masks follow its positions.`,
    );
  }
  const column = (name: string, values: (string | null)[], spells?: 'json'): Column => ({
    kind: 'text',
    name: freeName(name, present, warnings),
    values,
    spells,
  });
  return [
    column('tokens', tokens, 'json'),
    ...(masks.idsOf ? [column('input_ids', ids, 'json')] : []),
    column('token_labels', labels, 'json'),
    column('token_mask', plain, 'json'),
    column('signals_origin', origin),
  ];
}
