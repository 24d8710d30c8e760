import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type * as computeModule from '../../worker/compute/compute.ts';
import type * as jobModule from '../../worker/compute/job.ts';
import { createMatrix } from '../../worker/compute/matrix.ts';
import type * as projectionModule from '../../worker/compute/projection.ts';
import { Random } from '../../worker/compute/random.ts';
import { built } from '../built.ts';
import { fashion, scratch } from '../data.ts';
import { medianRun, python, type Cost } from '../processes.ts';
import { costCells, printTable, speedUp } from '../report.ts';

const PRODUCT = { rows: 32_768, inner: 1024, columns: 1024 };
const REPEATS = 5;
const NEIGHBOURS = 15;
const HNSW_LINKS = [32, 16];

/** The best timing of the product on every core, from shared memory into shared memory. */
async function productSeconds(memory: 'reused' | 'new'): Promise<number> {
  const { Compute } = await built<typeof computeModule>('compute/compute');
  const { Job } = await built<typeof jobModule>('compute/job');
  const { project } = await built<typeof projectionModule>('compute/projection');
  const random = new Random(0);
  const left = createMatrix(PRODUCT.rows, PRODUCT.inner);
  for (let at = 0; at < left.data.length; at++) left.data[at] = random.next();
  const data = new Float32Array(PRODUCT.columns * PRODUCT.inner).map(() => random.next());

  const work = { compute: new Compute({ device: 'cpu' }), job: new Job() };
  const into = memory === 'reused' ? createMatrix(PRODUCT.rows, PRODUCT.columns) : undefined;
  let best = Infinity;
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const started = performance.now();
    await project(work, { matrix: left }, { data, shape: [PRODUCT.columns, PRODUCT.inner] }, into);
    best = Math.min(best, (performance.now() - started) / 1000);
  }
  work.compute.close();
  return best;
}

/** New memory is timed apart: numpy asks Linux for huge pages, and Node cannot. */
async function product(): Promise<void> {
  const { rows, inner, columns } = PRODUCT;
  const rate = (seconds: number): string =>
    `${Math.round((2 * rows * inner * columns) / seconds / 1e9)} GFLOPS`;
  const lines: string[][] = [];
  for (const memory of ['reused', 'new'] as const) {
    const peer = python<number>('kernel_peers', 'product', rows, inner, columns, REPEATS, memory);
    const ours = await productSeconds(memory);
    lines.push([`Into ${memory} memory`, rate(ours), rate(peer), `${(peer / ours).toFixed(2)} ×`]);
  }
  printTable([`Product, ${rows} × ${inner} × ${columns}`, 'Winnow', 'numpy', 'Speed'], lines);
}

function graph(): void {
  const [{ features }, found] = [fashion(), scratch('graph.bin')];
  const recall = (): string => python<number>('kernel_peers', 'recall', features, found).toFixed(3);
  const peers = HNSW_LINKS.map((links) => ({
    name: `faiss HNSW, ${links} links, building and searching`,
    cost: python<Cost>('kernel_peers', 'faiss_hnsw', features, NEIGHBOURS, links, found),
    recall: recall(),
  }));

  const script = fileURLToPath(new URL('../graph-process.mjs', import.meta.url));
  const whole = medianRun(() => {
    const started = performance.now();
    const words = [script, features, String(NEIGHBOURS), found];
    const search: Cost = JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' }));
    return { ...search, seconds: (performance.now() - started) / 1000, search };
  });
  const ours = recall();
  const runs = [
    { name: 'Winnow, whole process', cost: whole, recall: ours },
    { name: 'Winnow, the search alone', cost: whole.search, recall: ours },
    ...peers,
  ];
  printTable(
    [`${NEIGHBOURS}-neighbour graph`, 'Recall', 'Time', 'Memory', 'Speed'],
    runs.map((run) => [
      run.name,
      run.recall,
      ...costCells(run.cost),
      speedUp(run.cost, peers[0].cost),
    ]),
  );
}

export async function kernels(): Promise<void> {
  // A child's peak memory starts from its parent's, which the product raises.
  graph();
  await product();
}
