import { percent } from '../../protocol/words.ts';
import { python } from '../processes.ts';
import { printTable } from '../report.ts';

interface Overhead {
  stepSeconds: number;
  /** The quartiles of the share that recording adds. */
  added: [number, number, number];
}

const titles = {
  convolutional: 'Three convolutions on 32 × 32 pictures, batch 128',
  mlp: 'MLP 784-256-10, batch 128',
  manyClasses: 'MLP 784-512-20,000, batch 128',
  classifier: '`Trainer`, BERT of 2 layers × 128, 16 × 64 tokens',
  languageModel: '`Trainer`, GPT-2 of 4 layers × 256, 4 × 64 tokens',
};

/** What `Recorder` and `RecorderCallback` add to a step of PyTorch's. */
export function recording(): void {
  const rows = Object.entries(titles).map(([name, title]) => {
    const { stepSeconds, added } = python<Record<string, Overhead>>('recording', name)[name];
    const [low, median, high] = added.map((share) => percent(share));
    return [title, `${(1000 * stepSeconds).toFixed(1)} ms`, median, `${low} to ${high}`];
  });
  printTable(['Model', 'Step', 'Recording adds', 'Middle half of the pairs'], rows);
}
