import type { CompressionRequest } from '../../../protocol/experiment/requests.ts';
import type { Compression } from '../../../protocol/methods/compression.ts';
import type { Matrix } from '../../compute/matrix.ts';
import { countAtMost } from '../../compute/order.ts';
import type { Features } from '../../features/features.ts';
import type { Pool } from '../../features/pool.ts';
import type { NamedTensor } from '../../formats/tensor-file.ts';
import type { CoreNetSettings } from '../../methods/corenet/corenet.ts';
import type { Layer } from '../../models/relu-chain.ts';

/** The dense network that is to be pruned, and how it meets the dataset. */
export interface DenseNetwork {
  name: string;
  /** Equal for subjects that give the same results on one dataset. */
  key: unknown;
  layers: Layer[];
  /** What the layers are given for some of a pool's rows. */
  inputsOf(pool: Pool, rows: Int32Array): Matrix;
  /** The class of each prediction; undefined where outputs cannot be matched with labels. */
  classNames: string[] | undefined;
  /** What a file of a pruned copy of the layers holds. */
  tensorsOf(pruned: Layer[]): NamedTensor[];
  /** Of the exported network, as sentences. */
  takes: string;
  gives: string;
  source?: { path: string; file: string; sha256: string; scale: number; offset: number };
  warnings: string[];
}

/** Where some of a pool's rows lie in the dataset's feature matrix. */
export function featureRows(features: Features, pool: Pool, rows: Int32Array): Int32Array {
  return rows.map((row) => countAtMost(features.rows, pool.sourceRows[row]) - 1);
}

/** A sparse network, with what its file says of it. */
export interface Compressed {
  report: Compression;
  request: CompressionRequest;
  settings: CoreNetSettings;
  tensors: NamedTensor[];
  dense: Pick<DenseNetwork, 'source' | 'classNames'>;
}
