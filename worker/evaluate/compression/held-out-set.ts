import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { Work } from '../../compute/compute.ts';
import { toShared } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { filledClasses, type Pool } from '../../features/pool.ts';
import { accuracies } from '../accuracy.ts';
import type { DenseNetwork } from './dense-network.ts';
import { predictionsOf, runDense, type HeldOutSet } from './fidelity.ts';

/** A network that has come less than this share of the way from chance to 100% is suspect. */
const NEAR_CHANCE = 0.2;

/** The balanced accuracy is used, since always naming the largest class is no skill. */
function chanceWarnings(network: DenseNetwork, heldOut: Pool, heldOutSet: HeldOutSet): string[] {
  const classes = filledClasses(heldOut);
  if (!heldOutSet.answers || classes < 2) return [];
  const predicted = predictionsOf(heldOutSet.dense, heldOut.size);
  const { balanced = 0 } = accuracies({ ...heldOut.target, labels: heldOutSet.answers }, predicted);
  const chance = 100 / classes;
  if (balanced >= chance + NEAR_CHANCE * (100 - chance)) return [];
  const advice = network.source
    ? 'Check the input scale, the order of the classes, and that its activations are ReLU.'
    : 'These features say little about the labels.';
  return [
    `The dense network does little better than chance, or worse: its balanced accuracy is ${balanced.toFixed(1)}%, and guessing gives ${chance.toFixed(1)}%. ${advice}`,
  ];
}

/** Runs the dense network on the held-out rows. */
export async function heldOutSetOf(
  { compute, job }: Work,
  network: DenseNetwork,
  heldOut: Pool,
): Promise<{ heldOutSet: HeldOutSet; warnings: string[] }> {
  const { name, layers, classNames } = network;
  const inputs = network.inputsOf(heldOut, positions(heldOut.size));
  const [dense] = await compute.map(runDense, [{ layers, inputs }], job, 'Running the network');
  if (!dense.every(Number.isFinite)) {
    throw new InputError(`${name}: its outputs overflow on these rows. Check the input scale.`);
  }
  const outputOf = heldOut.target.classNames.map((each) => classNames?.indexOf(each) ?? -1);
  const hasAnswers =
    classNames && outputOf.length > 1 && !heldOut.target.labels.includes(UNLABELLED);
  const answers = hasAnswers
    ? toShared(heldOut.target.labels.map((label) => outputOf[label]))
    : undefined;
  const heldOutSet = { inputs, dense, answers };
  return { heldOutSet, warnings: chanceWarnings(network, heldOut, heldOutSet) };
}
