import type { ReactElement } from 'react';
import type { ExperimentKind } from '../../protocol/experiment/requests.ts';
import { useShown } from '../state/screens/experiments.ts';
import { Warnings } from '../ui/Notice.tsx';

interface Props {
  kind: ExperimentKind;
  warnings: string[];
}

/** Warns in an experiment's set-up, unless the results on show already say the same. */
export function BudgetWarnings({ kind, warnings }: Props): ReactElement {
  const said = useShown(kind)?.saved.warnings ?? [];
  return <Warnings warnings={warnings.filter((warning) => !said.includes(warning))} />;
}
