import type { ReactElement } from 'react';
import type { Detail } from '../detail/use-detail.ts';

type Props = Pick<Detail, 'content' | 'retry'> & { className: string };

/** Holds the place of a picture that is on its way, or that cannot be shown. */
export function NoPicture({ className, content, retry }: Props): ReactElement {
  return (
    <span className={className}>
      {retry ? (
        <button className="link" onClick={retry}>
          Not loaded. Try again
        </button>
      ) : content ? (
        'No usable picture'
      ) : (
        'Loading…'
      )}
    </span>
  );
}
