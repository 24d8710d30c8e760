import { writeFileSync } from 'node:fs';
import { Random } from '../../worker/compute/random.ts';
import { scratch } from '../data.ts';
import { openDataset } from '../labelling-engine.ts';
import { python } from '../processes.ts';
import type { Check, Paper, Runs } from './paper.ts';

const [CLUSTERS, ROWS, SEEDS] = [20, 3000, 5];
const COPIES = 20;
const entrants = ['ProTraS', 'Random', 'K-means'] as const;

type Point = [number, number];
type Figures = Record<'mean' | 'largest' | 'rand', number>;
type Entrant = (typeof entrants)[number];

/** Round clusters of one size in the unit square, whose edges may just overlap. */
function clustered(random: Random): Point[] {
  const centres: Point[] = [];
  while (centres.length < CLUSTERS) {
    const [x, y] = [random.next(), random.next()];
    if (centres.every(([a, b]) => Math.hypot(a - x, b - y) > 0.12)) centres.push([x, y]);
  }
  return Array.from({ length: ROWS }, (_, row) => {
    const [x, y] = centres[row % CLUSTERS];
    return [x + 0.03 * random.normal(), y + 0.03 * random.normal()];
  });
}

/** The paper's larger set: each copy moves by up to a tenth of its column's deviation. */
function enlarged(points: Point[], random: Random): Point[] {
  const [across, up] = [0, 1].map((column) => {
    const mean = points.reduce((sum, point) => sum + point[column], 0) / ROWS;
    return Math.sqrt(points.reduce((sum, point) => sum + (point[column] - mean) ** 2, 0) / ROWS);
  });
  const moved = (value: number, deviation: number): number =>
    value + 0.1 * deviation * (2 * random.next() - 1);
  const copies = Array.from({ length: COPIES - 1 }, () =>
    points.map(([x, y]): Point => [moved(x, across), moved(y, up)]),
  );
  return [points, ...copies].flat();
}

/** At the default tolerance. Gives the files of the points and of the sample, and its size. */
async function sampled(points: Point[]): Promise<{ files: string[]; size: number }> {
  const files = ['planar.csv', 'planar-sample.json'].map(scratch);
  writeFileSync(files[0], `x,y\n${points.join('\n')}\n`);
  const curation = await openDataset(files[0], { cache: false });
  const { kept, weights = [] } = await curation.select({ method: 'protras' });
  curation.close();
  writeFileSync(files[1], JSON.stringify({ rows: [...kept], weights: [...weights] }));
  return { files, size: kept.length };
}

export const paper: Paper = {
  name: 'ProTraS',
  claim:
    'K-means on 261 of 3,000 points agrees with k-means on all (Rand index 0.976), and twenty times the points need only 388 (Table 2).',
  experiment:
    "3,000 points in 20 round clusters in a plane, like the paper's first set, at its tolerance of 0.1.",
  setting:
    "Each seed makes a new set. The rivals have ProTraS's size: random rows, and the rows nearest to k-means centres, weighted by their cells. Distortion is the distance from a standardised point to the nearest sampled one. The Rand index compares scikit-learn's k-means on the sample and on all points, for 2 to 17 clusters. The paper's own rivals are other sampling algorithms, which Winnow lacks. The larger set adds 19 jittered copies of each point.",
  needs: [],

  async run() {
    const judged: Record<Entrant, Figures>[] = [];
    const [sizes, larger]: Runs[] = [[], []];
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = new Random(seed);
      const points = clustered(random);
      const { files, size } = await sampled(points);
      judged.push(python('planar_samples', ...files, seed));
      sizes.push(size);
      larger.push((await sampled(enlarged(points, random))).size);
    }
    const runsOf = (entrant: Entrant, figure: keyof Figures): Runs =>
      judged.map((own) => own[entrant][figure]);
    const beatsRandom = (claim: string, figure: keyof Figures): Check => ({
      claim,
      ahead: runsOf('ProTraS', figure),
      behind: runsOf('Random', figure),
      lowerIsBetter: figure !== 'rand',
      decimals: 3,
    });
    return {
      headline: {
        measure: 'Rand index',
        runs: Object.fromEntries(entrants.map((name) => [name, runsOf(name, 'rand')])),
        decimals: 3,
      },
      checks: [
        beatsRandom("Its sample's clusters are truer than a random sample's", 'rand'),
        beatsRandom("Its mean distortion is below a random sample's", 'mean'),
        {
          claim: 'Twenty times the points need under twice the sample',
          ahead: larger,
          behind: sizes.map((size) => 2 * size),
          lowerIsBetter: true,
          decimals: 0,
        },
      ],
      tables: [
        {
          measure: 'Sample',
          columns: ['Rand index', 'Mean distortion', 'Largest distortion'],
          rows: entrants.map((name) => [
            name,
            ...(['rand', 'mean', 'largest'] as const).map((figure) => runsOf(name, figure)),
          ]),
          decimals: 3,
        },
        {
          measure: 'Points',
          columns: ['3,000', '60,000'],
          rows: [['Rows in the sample', sizes, larger]],
          decimals: 0,
        },
      ],
    };
  },
};
