import { variants } from '../../../protocol/methods/compression.ts';
import type { MethodInfo } from '../../../protocol/methods/method.ts';
import type { Declarations, ValuesOf } from '../../../protocol/methods/parameters.ts';

const parameters = {
  variant: {
    type: 'choice',
    title: 'Variant',
    help: 'neurons (CoreNet+) also drops the neurons that never fire; amplified (CoreNet++) also keeps the best of several draws for each neuron.',
    stage: 'select',
    default: 'amplified',
    choices: variants,
  },
  probes: {
    type: 'integer',
    title: 'Probe rows',
    help: 'Training rows that show which weights matter. An input that is 0 on all of them is lost.',
    stage: 'fit',
    default: 256,
    min: 1,
    max: 4096,
  },
  attempts: {
    type: 'integer',
    title: 'Attempts',
    help: 'How many draws for each neuron the amplified variant chooses among.',
    stage: 'select',
    default: 10,
    min: 1,
    max: 100,
  },
  allocation: {
    type: 'choice',
    title: 'Layer rates',
    help: 'Measured gives a layer more draws the more its sampling changes the outputs on training rows. Equal draws all layers at one rate, which tends to starve the last.',
    stage: 'select',
    default: 'measured',
    choices: ['measured', 'equal'],
  },
  firstLayer: {
    type: 'number',
    title: 'First layer',
    help: "Multiplies the first layer's draws, within the same budget.",
    stage: 'select',
    default: 1,
    min: 0.01,
    max: 100,
  },
  lastLayer: {
    type: 'number',
    title: 'Last layer',
    help: "Multiplies the last layer's draws, within the same budget.",
    stage: 'select',
    default: 1,
    min: 0.01,
    max: 100,
  },
} as const satisfies Declarations;

export type CoreNetSettings = ValuesOf<typeof parameters>;

export const corenet: MethodInfo = {
  id: 'corenet',
  title: 'CoreNet',
  kind: 'model',
  summary:
    'Makes a trained ReLU network sparse without retraining, by sampling the weights that matter on your data and rescaling them.',
  citation:
    'Data-Dependent Coresets for Compressing Neural Networks with Applications to Generalization Bounds',
  adaptation:
    "The paper's sample sizes exceed any network, so draws are scaled to meet a budget, and its guarantee does not hold. Its layer factor, which would give almost all draws to the first layer, is dropped: layers share the budget by their measured error. Biases stay exact, as does a group with 32 draws for each of its weights. A draw that runs over the budget loses its smallest weights.",
  caution:
    'It can lose to magnitude pruning, and it costs more accuracy than its paper reports. Compare its curve with that of magnitude pruning before you export.',
  intendedBudgets: {
    unit: 'percent',
    least: 10,
    advice:
      'Without retraining, so sparse a network loses much accuracy. Keep more weights, or retrain it afterwards.',
  },
  needs: ['features'],
  needsClasses: true,
  choosesSize: false,
  parameters,
};

/** The multiplier of each layer's draws. */
export function emphasesOf({ firstLayer, lastLayer }: CoreNetSettings, layers: number): number[] {
  return Array.from(
    { length: layers },
    (_, at) => (at === 0 ? firstLayer : 1) * (at === layers - 1 ? lastLayer : 1),
  );
}
