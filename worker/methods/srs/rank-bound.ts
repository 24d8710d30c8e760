/** The paper's Algorithm 2: a bound on the stable rank of the gradients of the coming steps. */
import { dot } from '../../compute/cholesky.ts';
import type { Tensor } from '../../compute/device.ts';
import type { Eigenpair } from '../../compute/eigen.ts';
import { sumOf } from '../../compute/order.ts';
import { combined, gramOf, smallestEigenpairs } from '../../compute/smallest-eigenpairs.ts';
import type { BothLayers } from '../../models/proxy-learner.ts';

/** The gradient steps that one draw lasts for. */
export interface Trajectory {
  learningRate: number;
  steps: number;
}

/** A layer's gradient on a batch, and the two factors of its curvature S = C ⊗ B. */
interface Curvature {
  /** A row for each of the layer's inputs. */
  gradient: Float64Array[];
  /** The two smallest eigenpairs of C. */
  ofInputs: Eigenpair[];
  /** Those of B. Left out for the last layer, whose B is 1 wherever a gradient can lie. */
  ofOutputs?: Eigenpair[];
}

const square = (vector: Float64Array): number => dot(vector, 0, vector, 0, vector.length);

function columnsOf({ data, shape: [rows, width] }: Tensor<Float32Array>): Float64Array[] {
  return Array.from({ length: width }, (_, column) =>
    new Float64Array(rows).map((_, row) => data[row * width + column]),
  );
}

/** Equation 6. `parallel` is the part of the gradient's square that lies along λ₁'s eigenspace. */
export function rankBound(
  [smallest, second]: number[],
  { whole, parallel }: { whole: number; parallel: number },
  { learningRate, steps }: Trajectory,
): number {
  if (second === undefined || whole === 0) return 1;
  // The paper's closed form is this sum, and would round to 0 / 0 for a tiny eigenvalue.
  const lasting = (value: number): number => {
    let sum = 0;
    for (let step = 0; step < steps; step++) sum += (1 - learningRate * value) ** (2 * step);
    return sum;
  };
  return 1 + (lasting(second) / lasting(smallest)) * (Math.max(0, whole - parallel) / parallel);
}

/** The eigenvalues of C ⊗ B are the products of C's and B's, and so are the eigenvectors. */
function layerBound({ gradient, ofInputs, ofOutputs }: Curvature, trajectory: Trajectory): number {
  if (ofInputs.length === 0 || ofOutputs?.length === 0) return 1;
  const [least, ...others] = ofInputs.flatMap(({ value }) =>
    (ofOutputs ?? [{ value: 1 }]).map((other) => value * other.value),
  );
  const along = combined(gradient, ofInputs[0].vector);
  const parallel = ofOutputs
    ? dot(along, 0, ofOutputs[0].vector, 0, along.length) ** 2
    : square(along);
  const values = [least, ...others.sort((a, b) => a - b)];
  const bound = rankBound(values, { whole: sumOf(gradient.map(square)), parallel }, trajectory);
  // Where the gradient misses that eigenspace, only the layer's size bounds its rank.
  return Number.isFinite(bound) ? bound : gradient.length * along.length;
}

/**
 * The bound of each layer's weights, first layer first. C is the weighted mean of f fᵀ / K over the
 * batch, for a layer's inputs f and K classes. B is that of Jᵀ (I − 11ᵀ/K) J, for the Jacobian J from
 * the layer's outputs to the logits.
 */
export function layerBounds(
  { features, inputs: hidden, slopes, lastWeights }: Omit<BothLayers, 'learningRate'>,
  weights: Float32Array,
  trajectory: Trajectory,
): number[] {
  const [rows, classes] = slopes.shape;
  const [units, byLogits] = [columnsOf(hidden), columnsOf(slopes)];
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const weighted = (column: Float64Array): Float64Array =>
    column.map((value, row) => (value * weights[row]) / total);
  const curvatureOf = (inputs: Float64Array[], byOutputs: Float64Array[]): Curvature => {
    const shares = inputs.map(weighted);
    const moments = gramOf(inputs, shares).map((moment) => moment / classes);
    return {
      gradient: shares.map((own) => Float64Array.from(byOutputs, (by) => dot(own, 0, by, 0, rows))),
      ofInputs: smallestEigenpairs(moments, inputs.length, 2),
    };
  };

  // For the first layer, J is the last layer's weights out of the units that fire.
  const fires = units.map((unit) => unit.map(Math.sign));
  const outgoing = units.map((_, unit) => {
    const own = Float64Array.from(lastWeights.subarray(unit * classes, (unit + 1) * classes));
    const mean = own.reduce((sum, weight) => sum + weight) / classes;
    return own.map((weight) => weight - mean);
  });
  const byUnits = outgoing.map((own, unit) =>
    combined(byLogits, own).map((slope, row) => slope * fires[unit][row]),
  );
  const together = gramOf(fires, fires.map(weighted));
  const jacobians = gramOf(outgoing).map((overlap, cell) => overlap * together[cell]);

  const first = {
    ...curvatureOf(columnsOf(features), byUnits),
    ofOutputs: smallestEigenpairs(jacobians, units.length, 2),
  };
  return [first, curvatureOf(units, byLogits)].map((layer) => layerBound(layer, trajectory));
}
