import type { ReactElement } from 'react';
import { labelsOf, simulationWarnings } from '../../protocol/methods/intended-budgets.ts';
import { counted } from '../../protocol/words.ts';
import { BudgetWarnings } from '../experiment/BudgetWarnings.tsx';
import { ExperimentScreen } from '../experiment/ExperimentScreen.tsx';
import { MethodChoices } from '../experiment/MethodChoices.tsx';
import { SeedsField } from '../experiment/SeedsField.tsx';
import { useClassSizes } from '../method/use-budget-warnings.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { runExperiment } from '../state/screens/experiments.ts';
import { simulatedMethods, simulationRequest, useSimulation } from '../state/screens/labelling.ts';
import { CountField } from '../ui/CountField.tsx';
import { Section } from '../ui/Section.tsx';
import { LabelModes } from './LabelModes.tsx';

const INVITATION = {
  question: 'Which rows would have been worth labelling?',
  approach:
    "Winnow hides this dataset's labels, lets each method ask for them a batch at a time, and measures what each batch buys.",
  action: 'Find out',
};

function SimulationSettings(): ReactElement {
  const [{ methods: ticked, batch, rounds, seeds }, summary] = [useSimulation(), useSummary()];
  const [methods, { labelling }] = [simulatedMethods(ticked, summary), summary];
  const { labels, classes } = labelsOf(useClassSizes());
  const extent = { batch, labels: Math.min(labels, batch * rounds), classes };
  const warnings = labelling.queues
    .filter(({ id }) => methods.includes(id))
    .flatMap((method) => simulationWarnings(method, extent));
  return (
    <>
      <LabelModes mode="simulate" />
      <MethodChoices
        offered={labelling.queues}
        chosen={methods}
        help="Each uses its parameters from Label rows."
        onChange={(ids) => useSimulation.setState({ methods: ids })}
      />
      <Section title="Spending">
        <CountField
          label="Rows in a batch"
          help="Labels bought before the model learns again."
          value={batch}
          max={100_000}
          onChange={(value) => useSimulation.setState({ batch: value })}
        />
        <CountField
          label="Batches"
          help={`Up to ${counted(batch * rounds, 'label')} for each method and seed.`}
          value={rounds}
          max={1000}
          onChange={(value) => useSimulation.setState({ rounds: value })}
        />
        <BudgetWarnings kind="simulate" warnings={warnings} />
        <SeedsField value={seeds} onChange={(value) => useSimulation.setState({ seeds: value })} />
      </Section>
    </>
  );
}

export function SimulationScreen(): ReactElement {
  return (
    <ExperimentScreen
      kind="simulate"
      runTitle="Run the simulation"
      invitation={INVITATION}
      settings={<SimulationSettings />}
      onRun={() => runExperiment('simulate', simulationRequest)}
    />
  );
}
