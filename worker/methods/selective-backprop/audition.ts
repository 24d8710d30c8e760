import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { sumOf } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { histogramOf, thinned } from '../diagnostics.ts';
import type { SamplerContext } from '../schedule/schedule-method.ts';
import { gramOf, squaredError } from './matching.ts';
import { pickAtRandom, pickByLoss, pickByMatching } from './rules.ts';

const LEAST_SHOWN_ERROR = 1e-8;

/** Tries all three rules on the same candidates during a run, whichever rule is being followed. */
export class Audition {
  private readonly context: SamplerContext;
  private readonly rescale: boolean;
  /** Its own, so that the rounds are the same with no audition. */
  private readonly random = new Random(0);
  private readonly errors: number[][] = [];
  private readonly steps: number[] = [];
  private readonly totals: number[] = [];

  constructor(context: SamplerContext, rescale: boolean) {
    this.context = context;
    this.rescale = rescale;
  }

  async hear(step: number, candidates: Int32Array, count: number): Promise<void> {
    const [{ learner, device }, { random }] = [this.context, this];
    if (!learner.lastLayer) return;
    const gram = await gramOf(device, await learner.lastLayer(candidates));
    const picks = [
      pickByMatching(gram, count, this.rescale, random),
      pickByLoss(await learner.losses(candidates), count, random),
      pickAtRandom(candidates.length, count, random),
    ];
    this.errors.push(picks.map((each) => squaredError(gram, each)));
    this.steps.push(step);
    this.totals.push(sumOf(pickByMatching(gram, count, false, random).shares));
  }

  charts(): Diagnostic[] {
    if (this.steps.length === 0) return [];
    const series = ['Gradient matching', 'Loss rule', 'Random'].map((name, rule) => ({
      name,
      values: this.errors.map((each) => Math.log10(Math.max(each[rule], LEAST_SHOWN_ERROR))),
    }));
    const title = "How far each rule is from its candidates' mean gradient";
    return [
      { ...histogramOf(title, 'Squared distance (log₁₀)', series), yLabel: 'Batches' },
      {
        type: 'curve',
        title: 'Rescaling inflates a matched gradient where this is below 1',
        xLabel: 'Step',
        yLabel: 'Sum of raw weights',
        series: [{ name: 'Gradient matching', ...thinned(this.steps, this.totals) }],
      },
    ];
  }
}
