import type { ReactElement } from 'react';
import { MethodNotes } from '../method/MethodNotes.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { proposePseudoLabels, useLabelling } from '../state/screens/labelling.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { Section } from '../ui/Section.tsx';
import { LabellingParameters } from './LabellingParameters.tsx';

export function PseudoSettings({ unlabelled }: { unlabelled: number }): ReactElement {
  const { labelling, classes } = useSummary();
  const obstacle =
    unlabelled === 0
      ? 'Every row has a label already.'
      : classes.filter(({ count }) => count > 0).length < 2 && 'Label rows of two classes first.';
  const propose = {
    title: 'Propose labels for the rest',
    disabled: obstacle !== false,
    run(): void {
      useLabelling.setState({ tab: 'pseudo' });
      void proposePseudoLabels();
    },
  };
  const [title, { unavailable }] = [`Pseudo-labels (${labelling.pseudo.title})`, labelling.pseudo];
  if (unavailable)
    return (
      <Section title={title}>
        <p className="small muted">{unavailable}</p>
      </Section>
    );
  return (
    <Section title={title}>
      <ActionButton action={propose} />
      {obstacle && <p className="help">{obstacle}</p>}
      <MethodNotes method={labelling.pseudo} />
      <LabellingParameters method={labelling.pseudo} />
    </Section>
  );
}
