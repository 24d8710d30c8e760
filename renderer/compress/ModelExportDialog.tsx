import type { ReactElement } from 'react';
import { describeResult } from '../../protocol/methods/compression.ts';
import { ExportFrame } from '../export/ExportFrame.tsx';
import { saveFile } from '../export/save.ts';
import { Snippet } from '../export/Snippet.tsx';
import { OTHER_ROLES } from '../state/dataset/dataset.ts';
import { runCompression, useCompression } from '../state/screens/compression.ts';
import { useShown } from '../state/screens/experiments.ts';
import { useView } from '../state/view/view.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Stale } from '../ui/Stale.tsx';
import { modelSnippet } from './model-snippet.ts';

const NAME = 'sparse.safetensors';

function NothingYet(): ReactElement {
  const close = (): void => useView.setState({ exporting: false });
  const footer = (
    <button className="button primary" onClick={close}>
      Close
    </button>
  );
  return (
    <Dialog title="Export" width={420} footer={footer} onClose={close}>
      <p>There is no sparse network yet. Compress one first.</p>
    </Dialog>
  );
}

export function ModelExportDialog(): ReactElement {
  const [saved, { networks }] = [useShown('compress')?.saved, useCompression()];
  const compression = saved && networks[saved.id];
  if (!compression) return <NothingYet />;
  const { id: result, edits, setting } = saved;
  const isProxy = setting.kind === 'compress' && !setting.request.model;
  return (
    <ExportFrame
      name={NAME}
      save={() => saveFile('exportResult', { result, format: 'safetensors' }, NAME)}
    >
      <Stale
        what="compression"
        edits={edits ?? OTHER_ROLES}
        onUpdate={() => void runCompression()}
      />
      <dl className="taken">
        <dt>Network</dt>
        <dd>{describeResult(compression)}</dd>
        <dt>Inputs</dt>
        <dd>{compression.takes}</dd>
        <dt>Outputs</dt>
        <dd>{compression.gives}</dd>
        <dt>File</dt>
        <dd>
          Float32 in the dense shapes, with zeros for the dropped weights, so it is no smaller until
          you store it as sparse. Its metadata holds the recipe.
        </dd>
      </dl>
      <Snippet title="Use it in PyTorch" code={modelSnippet(NAME, compression, isProxy)} />
    </ExportFrame>
  );
}
