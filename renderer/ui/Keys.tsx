import type { ReactElement } from 'react';
import { describeKeys } from '../state/commands/keys.ts';

export function Keys({ keys }: { keys: string[] }): ReactElement[] {
  return keys.map((chord) => <kbd key={chord}>{describeKeys(chord)}</kbd>);
}
