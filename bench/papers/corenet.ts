import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { CompressionRequest } from '../../protocol/experiment/requests.ts';
import { pruners, prunerTitles } from '../../protocol/methods/compression.ts';
import type { Compression, Pruner } from '../../protocol/methods/compression.ts';
import { Job } from '../../worker/compute/job.ts';
import type { Curation } from '../../worker/curation.ts';
import type * as Compressing from '../../worker/evaluate/compression/compress.ts';
import { built } from '../built.ts';
import { cifarSet } from '../cifar10.ts';
import { benchSet, scratch, testWords, type BenchSet } from '../data.ts';
import { python, winnow } from '../processes.ts';
import type { Paper, Runs, Table } from './paper.ts';
import { runOnly, TEST_ROWS, withSet } from './runs/opened.ts';

const { planCompression } = await built<typeof Compressing>('evaluate/compression/compress');

const [EPOCHS, WIDE_EPOCHS, SEEDS, SCALE] = [30, 10, 5, 1 / 255];
const PERCENTS = [5, 10, 15, 30, 50];
/** In points. The paper has only plots, and speaks of no significant loss. */
const LITTLE_LOSS = 1;

type Model = CompressionRequest['model'];

/** Gives the accuracies of one pruner, or of the dense network, at a percent of the weights. */
function prunerOf({ workspace }: Curation, model: Model) {
  return async (pruner: Pruner | 'all', percent: number, parameters = {}): Promise<Runs> => {
    const request = {
      model,
      method: 'corenet',
      budget: { percent },
      parameters,
      seeds: SEEDS,
    } as const;
    const plan = await planCompression(workspace, request, new Job());
    const { trials } = await runOnly({ ...plan, budgetsOf: () => [`${percent}%`] }, [pruner]);
    return trials.map(({ values }) => values.accuracy ?? NaN);
  };
}

/** Dense; CoreNet++ by measured error, and at one rate for all layers; and magnitude. */
function sharingOf(set: BenchSet, percent: number, model?: Model): Promise<Runs[]> {
  return withSet(set, 0, async (curation) => {
    const pruned = prunerOf(curation, model);
    return [
      await pruned('all', 100),
      await pruned('amplified', percent),
      await pruned('amplified', percent, { allocation: 'equal' }),
      await pruned('magnitude', percent),
    ];
  });
}

function curvesOf(set: BenchSet, model: Model): Promise<Record<Pruner, Runs[]>> {
  return withSet(set, 0, async (curation) => {
    const [pruned, curves] = [prunerOf(curation, model), {} as Record<Pruner, Runs[]>];
    for (const pruner of pruners) {
      curves[pruner] = [];
      for (const percent of PERCENTS) curves[pruner].push(await pruned(pruner, percent));
    }
    return curves;
  });
}

/** Throws unless PyTorch finds the reported weights and accuracy in the file that is exported. */
function checkExport(set: BenchSet, dense: string): void {
  const sparse = scratch('sparse.safetensors');
  const flags = ['--model', dense, '--input-scale', SCALE, '--seeds', 1, '--json', '-o', sparse];
  const { output } = winnow('compress', ...set.words(0), ...testWords(set), ...flags);
  const { result, widths }: Compression = JSON.parse(output);
  const found = python<typeof result>(
    'networks',
    'judge',
    sparse,
    set.folder,
    SCALE,
    widths.join('-'),
  );
  if (found.kept !== result.kept || found.accuracy?.toFixed(1) !== result.accuracy?.toFixed(1))
    throw new Error(`PyTorch finds ${JSON.stringify(found)}, not ${JSON.stringify(result)}.`);
}

/** What draws nothing has one figure, and no spread. */
function cellOf(runs: Runs): Runs | string {
  return new Set(runs).size > 1 ? runs : runs[0].toFixed(1);
}

export const paper: Paper = {
  name: 'CoreNet',
  claim:
    'Without retraining, little accuracy is lost at 15% of the weights on Fashion-MNIST and 50% on CIFAR-10, far less than by uniform sampling (Figure 1).',
  experiment:
    "A 784-300-100-10 network on Fashion-MNIST's pixels, pruned to 15% without retraining.",
  setting:
    "The network is trained in PyTorch as in the paper, and PyTorch confirms an exported file's count and accuracy. Seeds repeat the sampling. The paper gives plots and no margin, so a little loss is taken to be under one point. Its curves leave out magnitude pruning. Its layer factor is dropped, and the second table shows what sharing the budget by measured error gains over one rate for all layers, also on Winnow's proxy.",
  reason:
    "The error of sampling falls with the draws that each neuron gets, so a narrow network has few weights to spare. The paper's networks have up to five hidden layers of up to 1,000 units. Our wider one, trained for ten epochs, is as accurate when dense and loses about half as much at 15%. The paper also does not say how it scaled its sample sizes down to the sizes that it plots.",
  needs: ['CIFAR10'],

  async run() {
    const pixels = benchSet(scratch('fashion-pixels'));
    const model = { path: join(pixels.folder, 'dense.safetensors'), scale: SCALE };
    if (!existsSync(model.path)) python('networks', 'fashion', pixels.folder, EPOCHS);
    const wide = { ...model, path: join(pixels.folder, 'wide.safetensors') };
    if (!existsSync(wide.path)) python('networks', 'wide', pixels.folder, WIDE_EPOCHS);
    checkExport(pixels, model.path);
    const curves = await curvesOf(pixels, model);
    const sharing = {
      'The same network at 15%': await sharingOf(pixels, 15, model),
      'A wider one, 784-500-500-500-10, at 15%': await sharingOf(pixels, 15, wide),
      'The proxy on those pixels at 15%': await sharingOf(pixels, 15),
      'The proxy on CIFAR-10 embeddings at 50%': await sharingOf(cifarSet(), 50),
    };
    const [[dense], , , [denseOnCifar, halfOnCifar]] = Object.values(sharing);
    const at15 = (pruner: Pruner): Runs => curves[pruner][PERCENTS.indexOf(15)];
    const [ahead, testRows, within] = [at15('amplified'), TEST_ROWS, LITTLE_LOSS];
    const rowOf = (name: string, cells: Runs[]): Table['rows'][number] => [
      name,
      ...cells.map(cellOf),
    ];
    return {
      headline: {
        measure: 'Accuracy',
        runs: { 'CoreNet++': ahead, uniform: at15('uniform'), dense: dense.slice(0, 1) },
      },
      checks: [
        {
          claim: 'CoreNet++ beats uniform sampling at 15%',
          ahead,
          behind: at15('uniform'),
          testRows,
        },
        { claim: 'CoreNet++ beats plain CoreNet at 15%', ahead, behind: at15('plain'), testRows },
        {
          claim: 'It loses under a point at 15% on Fashion',
          ahead,
          behind: dense,
          within,
          testRows,
        },
        {
          claim: 'It loses under a point at 50% on CIFAR-10',
          ahead: halfOnCifar,
          behind: denseOnCifar,
          within,
          testRows,
        },
      ],
      tables: [
        {
          measure: 'Test accuracy, %, by weights kept',
          columns: PERCENTS.map((percent) => `${percent}%`),
          rows: pruners.map((pruner) => rowOf(prunerTitles[pruner], curves[pruner])),
        },
        {
          measure: 'Test accuracy, %',
          columns: ['Dense', 'CoreNet++', 'At one rate', 'Magnitude'],
          rows: Object.entries(sharing).map(([name, cells]) => rowOf(name, cells)),
        },
      ],
    };
  },
};
