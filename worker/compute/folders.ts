import { join } from 'node:path';
import envPaths from 'env-paths';

const system = envPaths('winnow', { suffix: '' });

/** For whatever can be computed again. */
export function cacheFolder(): string {
  return process.env.WINNOW_CACHE_DIR || join(system.cache, 'results');
}

/** For whatever cannot: projects, an endpoint's scores, downloaded encoders. */
export function dataFolder(): string {
  return process.env.WINNOW_DATA_DIR || system.data;
}
