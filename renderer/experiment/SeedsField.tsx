import type { ReactElement } from 'react';
import { CountField } from '../ui/CountField.tsx';

export function SeedsField(props: { value: number; onChange(seeds: number): void }): ReactElement {
  const help = 'Repeats of each run. More give surer verdicts.';
  return <CountField label="Seeds" help={help} max={100} {...props} />;
}
