import type { ReactElement } from 'react';

/** The key that moves to a box, inside that box. */
export function KeyHint({ chord }: { chord: string }): ReactElement {
  return <kbd>{chord.replace('Shift+', '⇧')}</kbd>;
}
