import type { Compression } from '../../protocol/methods/compression.ts';

/** Python that loads the exported file. Only the proxy's class is known to us. */
export function modelSnippet(name: string, { widths }: Compression, isProxy: boolean): string {
  const [inputs, hidden, outputs] = widths;
  return [
    'from safetensors.torch import load_file',
    ...(isProxy
      ? [
          'from torch import nn',
          '',
          `model = nn.Sequential(nn.Linear(${inputs}, ${hidden}), nn.ReLU(), nn.Linear(${hidden}, ${outputs}))`,
        ]
      : ['', '# model: the network that you saved']),
    `model.load_state_dict(load_file(${JSON.stringify(name)}))`,
    'model.eval()',
  ].join('\n');
}
