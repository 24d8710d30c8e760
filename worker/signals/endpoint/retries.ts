import type { Retry } from '../../../protocol/methods/tokens.ts';
import type { Sending } from './post.ts';

/**
 * Requests that are under way together mostly fail together. Of their retries, `tell` is given
 * only those that are further on than any other, and null once none is left.
 */
export function foremostRetries(tell: (retry: Retry | null) => void): Sending['onRetry'] {
  const coming = new Map<object, number>();
  return (request, retry) => {
    if (!retry) {
      if (coming.delete(request) && coming.size === 0) tell(null);
      return;
    }
    if (retry.next > Math.max(0, ...coming.values())) tell(retry);
    coming.set(request, retry.next);
  };
}
