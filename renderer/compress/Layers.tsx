import type { ReactElement } from 'react';
import { weightShare, type Compression } from '../../protocol/methods/compression.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { Standings, type Column } from '../experiment/Standings.tsx';
import { Findings } from '../method/Findings.tsx';

const COLUMNS: Column<Compression['layers'][number]>[] = [
  { title: 'Layer', cell: ({ name }) => name },
  { title: 'Inputs', cell: ({ inputs }) => formatCount(inputs) },
  { title: 'Neurons', cell: ({ outputs }) => formatCount(outputs) },
  {
    title: 'Dead',
    help: 'Hidden neurons that no probe row activates',
    cell: ({ dead }) => formatCount(dead),
  },
  { title: 'Weights kept', cell: ({ kept }) => formatCount(kept) },
  { title: 'Density', cell: ({ kept, inputs, outputs }) => weightShare(kept, inputs * outputs) },
  {
    title: 'Cancellation',
    help: "How far the worst neuron's terms exceed their sum (the paper's Δ). It magnifies the noise of sampling.",
    cell: ({ cancellation, skipped }) =>
      `${formatCount(cancellation)} ×${skipped > 0 ? ` (${counted(skipped, 'sum')} of 0 left out)` : ''}`,
  },
];

export function Layers({ compression }: { compression: Compression }): ReactElement {
  const { layers, explanation, diagnostics } = compression;
  return (
    <>
      <Standings label="Layers" rows={layers} columns={COLUMNS} />
      <Findings explanation={explanation} warnings={[]} diagnostics={diagnostics} />
    </>
  );
}
