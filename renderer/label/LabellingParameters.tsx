import type { ReactElement } from 'react';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { ParameterForm } from '../method/ParameterForm.tsx';
import { useLabelling } from '../state/screens/labelling.ts';

export function LabellingParameters({ method }: { method: MethodInfo }): ReactElement {
  const parameters = useLabelling((labelling) => labelling.parameters);
  return (
    <ParameterForm
      method={method}
      given={parameters[method.id] ?? {}}
      onChange={(given) =>
        useLabelling.setState({ parameters: { ...parameters, [method.id]: given } })
      }
    />
  );
}
