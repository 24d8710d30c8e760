import type { ReactElement } from 'react';
import { useReason } from '../state/screens/reasons.ts';

/** Why a row is dropped or corrected, in a list. Its whole text is the tooltip. */
export function ReasonText({ row }: { row: number }): ReactElement {
  const text = useReason(row)?.text;
  return (
    <span className="reason" title={text}>
      {text}
    </span>
  );
}
