import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { tensor, type Device } from '../../compute/device.ts';
import { gatherRows } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import type { Random } from '../../compute/random.ts';
import type { Examples } from '../../models/classifier.ts';
import { Network, type Loss } from '../../models/network.ts';
import { quickShape } from '../../models/quick-learner.ts';
import { softmaxInto } from '../../models/softmax.ts';
import { agreementOf, keptGradient, type Agreement } from './agreement.ts';
import { strongViews, type Perturbation } from './views.ts';

/** Which rows count depends on their losses, so the gradient is worked out before the step. */
const givenGradient: Loss = { name: 'given', gradient: (_logits, given) => given };
/** Below this a gradient changes nothing, and its products would be slow denormal numbers. */
const NEGLIGIBLE = 1e-12;

export interface Rule {
  ceiling: number;
  /** 0 for hard targets. */
  temperature: number;
}

/** The network that Dash trains. */
export class Student {
  readonly network: Network;
  private readonly examples: Examples;
  private readonly perturbation: Perturbation;

  constructor(device: Device, examples: Examples, perturbation: Perturbation, random: Random) {
    const labelCount = examples.labels.filter((label) => label !== UNLABELLED).length;
    this.network = new Network(device, quickShape(examples), givenGradient, random, labelCount);
    this.examples = examples;
    this.perturbation = perturbation;
  }

  /** Compares each row with a perturbed copy, which is left in `views`. */
  async examine(
    rows: Int32Array,
    temperature: number,
    random: Random,
    views: Float32Array = new Float32Array(rows.length * this.examples.features.columns),
  ): Promise<Agreement> {
    const { features, classCount } = this.examples;
    strongViews(features, rows, this.perturbation, random, views);
    const copies = { rows: rows.length, columns: features.columns, data: views };
    const weak = await this.network.predict(features, rows);
    const strong = await this.network.predict(copies, positions(rows.length));
    return agreementOf(weak, strong, classCount, temperature);
  }

  /** One step on the labelled rows' mean loss, plus that of the unlabelled rows that are kept. */
  async learn(
    labelled: Int32Array,
    unlabelled: Int32Array,
    { ceiling, temperature }: Rule,
    rate: number,
    random: Random,
  ): Promise<void> {
    const { features, classCount } = this.examples;
    const size = labelled.length + unlabelled.length;
    const inputs = tensor(new Float32Array(size * features.columns), size, features.columns);
    const gradient = tensor(new Float32Array(size * classCount), size, classCount);
    gatherRows(features, labelled, inputs.data);
    gradient.data.set(await this.labelledGradient(labelled));

    const views = inputs.data.subarray(labelled.length * features.columns);
    const agreement = await this.examine(unlabelled, temperature, random, views);
    gradient.data.set(keptGradient(agreement, ceiling), labelled.length * classCount);
    for (let at = 0; at < gradient.data.length; at++) {
      if (Math.abs(gradient.data[at]) < NEGLIGIBLE) gradient.data[at] = 0;
    }
    await this.network.step(inputs, gradient, rate);
  }

  private async labelledGradient(rows: Int32Array): Promise<Float32Array> {
    const { features, labels, classCount } = this.examples;
    const logits = await this.network.predict(features, rows);
    const [gradient, errors] = [new Float32Array(logits.length), new Float64Array(classCount)];
    rows.forEach((row, slot) => {
      softmaxInto(errors, logits, slot * classCount);
      errors[labels[row]] -= 1;
      for (let at = 0; at < classCount; at++)
        gradient[slot * classCount + at] = errors[at] / rows.length;
    });
    return gradient;
  }
}
