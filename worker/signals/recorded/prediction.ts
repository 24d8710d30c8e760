import type { Logged } from '../../formats/recording/part.ts';

/**
 * What a recorded model made of one row in one epoch, in a pool's classes. One object serves row
 * after row, so copy what must last. A class from the pool's count upwards is an output that the
 * pool has no class for.
 */
export class Prediction {
  /** How many of `classes` and `logProbs` hold. It is 0 where only the loss was recorded. */
  count = 0;
  readonly classes: Int32Array;
  readonly logProbs: Float32Array;
  /** How many outputs a top-k recording left out, and the log of their mean probability. */
  unlisted = 0;
  unlistedLogProb = -Infinity;
  /** NaN unless losses were recorded. */
  loss = NaN;
  private readonly classOf: Int32Array;
  private readonly hasMerges: boolean;

  /** `classOf` gives each output's class. Several outputs may share one. */
  constructor(classOf: Int32Array) {
    this.classOf = classOf;
    this.hasMerges = new Set(classOf).size < classOf.length;
    this.classes = new Int32Array(classOf.length);
    this.logProbs = new Float32Array(classOf.length);
  }

  read({ width, logProbs = [], classes, rest, losses }: Logged, at: number): this {
    let count = 0;
    for (let slot = at * width; slot < (at + 1) * width; slot++) {
      const [label, logProb] = [
        this.classOf[classes ? classes[slot] : slot - at * width],
        logProbs[slot],
      ];
      const place = this.hasMerges ? this.placeOf(label, count) : -1;
      if (place < 0) {
        this.classes[count] = label;
        this.logProbs[count++] = logProb;
      } else {
        const [sum, most] = [
          this.logProbs[place] + logProb,
          Math.max(this.logProbs[place], logProb),
        ];
        this.logProbs[place] = most + Math.log1p(Math.exp(sum - 2 * most));
      }
    }
    this.count = count;
    this.unlisted = rest ? this.classOf.length - width : 0;
    this.unlistedLogProb =
      rest && this.unlisted > 0 ? rest[at] - Math.log(this.unlisted) : -Infinity;
    this.loss = losses ? losses[at] : NaN;
    return this;
  }

  /** For a class that a top-k recording left out, the mean of those. */
  logProbOf(label: number): number {
    const place = this.placeOf(label, this.count);
    return place < 0 ? this.unlistedLogProb : this.logProbs[place];
  }

  /** The summed probability of all classes but `labels`, among which -1 stands for none. */
  probabilityBeyond(labels: Int32Array): number {
    let [sum, unlisted] = [0, this.unlisted];
    for (const label of labels) if (label >= 0) unlisted--;
    for (let place = 0; place < this.count; place++) {
      if (labels.includes(this.classes[place])) unlisted++;
      else sum += Math.exp(this.logProbs[place]);
    }
    return sum + Math.max(0, unlisted) * Math.exp(this.unlistedLogProb);
  }

  /** The likeliest class other than `label`, as a place among those listed; -1 if there is none. */
  rivalPlace(label: number): number {
    let best = -1;
    for (let place = 0; place < this.count; place++) {
      if (this.classes[place] === label) continue;
      if (best < 0 || this.logProbs[place] > this.logProbs[best]) best = place;
    }
    return best;
  }

  private placeOf(label: number, count: number): number {
    for (let place = 0; place < count; place++) if (this.classes[place] === label) return place;
    return -1;
  }
}
