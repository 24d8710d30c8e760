import type { ReactElement } from 'react';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import type { ParameterValue } from '../../protocol/methods/parameters.ts';
import { ParameterField } from '../method/ParameterField.tsx';
import { changeSettings, useSchedule } from '../state/screens/schedule.ts';
import { Section } from '../ui/Section.tsx';

/** Says how a method that distils changes the race. The bits are that method's own parameter. */
export function DistillationSettings({ method }: { method: MethodInfo }): ReactElement {
  const parameters = useSchedule((state) => state.settings.parameters);
  const { bits, ...others } = parameters[method.id] ?? {};
  const setBits = (value: ParameterValue | undefined): void => {
    const own = value === undefined ? others : { ...others, bits: value };
    changeSettings({ parameters: { ...parameters, [method.id]: own } });
  };
  const help = `With ${method.title}, every schedule distils a trained teacher into a copy with so many bits a weight. Untick it to train from scratch.`;
  return (
    <Section title="Distillation">
      <ParameterField
        parameter={{ ...method.parameters.bits, help }}
        value={bits ?? method.parameters.bits.default}
        onChange={setBits}
      />
    </Section>
  );
}
