import type { ReactElement } from 'react';
import { listed } from '../../protocol/words.ts';

interface Props {
  methods: { title: string; unavailable?: string | null }[];
}

/** Why some methods are disabled, a line for each reason. */
export function Unavailable({ methods }: Props): ReactElement[] {
  return [...new Set(methods.flatMap(({ unavailable }) => unavailable ?? []))].map((reason) => {
    const titles = methods.filter((each) => each.unavailable === reason).map(({ title }) => title);
    return (
      <p key={reason} className="small muted">
        {listed(titles)}: {titles.length > 1 ? reason.replace(/^It /, 'Each ') : reason}
      </p>
    );
  });
}
