import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { Breakable } from './Breakable.tsx';
import { classColour, css } from './colours.ts';

export function Swatch({ colour }: { colour: string }): ReactElement {
  return <span className="swatch" style={{ background: colour }} />;
}

/** A class's colour and name, for a flex row. Unless it `wraps`, a long name is cut short. */
export function ClassName({ label, wraps }: { label: number; wraps?: boolean }): ReactElement {
  const name = useSummary().classes[label]?.name ?? 'No label';
  return (
    <>
      <Swatch colour={css(classColour(label))} />
      <span className={wraps ? 'wrapping' : 'clipped'} title={name}>
        {wraps ? <Breakable text={name} /> : name}
      </span>
    </>
  );
}
