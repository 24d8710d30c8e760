import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset.ts';
import { classColour, css } from './colours.ts';

export function Swatch({ colour }: { colour: string }): ReactElement {
  return <span className="swatch" style={{ background: colour }} />;
}

/** A class's colour and name, for a flex row. */
export function ClassName({ label }: { label: number }): ReactElement {
  const name = useSummary().classes[label]?.name ?? 'No label';
  return (
    <>
      <Swatch colour={css(classColour(label))} />
      <span className="clipped" title={name}>
        {name}
      </span>
    </>
  );
}
