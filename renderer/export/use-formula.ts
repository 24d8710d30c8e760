import { useEffect, useState } from 'react';
import { writesCsv, type ExportChoice, type FormulaFinding } from '../../protocol/exports.ts';
import type { Run } from '../../protocol/methods/results.ts';
import { call } from '../engine/client.ts';
import { openDataset } from '../state/dataset/dataset.ts';

/** The export's first cell that a spreadsheet would run; null for none, undefined while it is sought. */
export function useFormula(
  { id, run }: { id: string; run: Run },
  { content, format, side, labelHistory }: ExportChoice,
): FormulaFinding | null | undefined {
  // Row numbers are never formulas.
  const isSought = writesCsv({ content, format }) && content !== 'indices';
  const key = [id, content, format, side, labelHistory].join();
  const [answer, setAnswer] = useState<{ key: string; found: FormulaFinding | null }>();
  useEffect(() => {
    if (!isSought) return;
    const asking = new AbortController();
    const request = { run, content, format, side, labelHistory };
    void call(openDataset().handle.id, 'findFormula', request, { signal: asking.signal })
      // Whatever is wrong, saving meets it too and says so.
      .catch(() => null)
      .then((found) => asking.signal.aborted || setAnswer({ key, found }));
    return () => asking.abort();
  }, [isSought, key, run, content, format, side, labelHistory]);
  if (!isSought) return null;
  return answer?.key === key ? answer.found : undefined;
}
