import type { ReactElement } from 'react';
import { labelWords } from '../labels/label-words.ts';
import { EMPTY_SET } from '../labels/row-labels.ts';
import { useClassColour } from '../labels/use-class-colour.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { Breakable } from './Breakable.tsx';
import { css } from './colours.ts';

export function Swatch({ colour }: { colour: string }): ReactElement {
  return <span className="swatch" style={{ background: colour }} />;
}

/** A class's colour and name, for a flex row. Unless it `wraps`, a long name is cut short. */
export function ClassName({ label, wraps }: { label: number; wraps?: boolean }): ReactElement {
  const [{ classes, task }, colourOf] = [useSummary(), useClassColour()];
  const { empty, unlabelled } = labelWords[task];
  const name = label === EMPTY_SET ? empty : (classes[label]?.name ?? unlabelled);
  return (
    <>
      <Swatch colour={css(colourOf(label))} />
      <span className={wraps ? 'wrapping' : 'clipped'} title={name}>
        {wraps ? <Breakable text={name} /> : name}
      </span>
    </>
  );
}
