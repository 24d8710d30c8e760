/** The measures of Dataset Cartography, by row, with the mean loss. NaN for a row that was never met. */
export interface Cartography {
  /** The mean over the epochs of the label's probability. */
  confidence: Float32Array;
  /** Its standard deviation, dividing by the number of epochs as the paper does. */
  variability: Float32Array;
  /** The share of the epochs in which the label was the likeliest class. */
  correctness: Float32Array;
  loss: Float32Array;
}

export const cartographyMeasures = ['confidence', 'variability', 'correctness', 'loss'] as const;

const [VISITS, SUM, SQUARES, RIGHT, LOSS, WIDTH] = [0, 1, 2, 3, 4, 5];

/** Follows rows through the epochs, given the probability of their labels as they are met. */
export class ConfidenceHistory {
  private readonly totals: Float64Array;

  constructor(rows: number) {
    this.totals = new Float64Array(rows * WIDTH);
  }

  record(row: number, probability: number, isRight: boolean, loss: number): void {
    const [{ totals }, first] = [this, row * WIDTH];
    totals[first + VISITS]++;
    totals[first + SUM] += probability;
    totals[first + SQUARES] += probability * probability;
    totals[first + RIGHT] += Number(isRight);
    totals[first + LOSS] += loss;
  }

  get cartography(): Cartography {
    const { totals } = this;
    const mean = (row: number, total: number): number =>
      totals[row * WIDTH + total] / totals[row * WIDTH + VISITS];
    const byRow = (valueOf: (row: number) => number): Float32Array =>
      new Float32Array(totals.length / WIDTH).map((_, row) => valueOf(row));
    return {
      confidence: byRow((row) => mean(row, SUM)),
      variability: byRow((row) => Math.sqrt(Math.max(0, mean(row, SQUARES) - mean(row, SUM) ** 2))),
      correctness: byRow((row) => mean(row, RIGHT)),
      loss: byRow((row) => mean(row, LOSS)),
    };
  }
}
