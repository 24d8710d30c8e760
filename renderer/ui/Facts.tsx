import { Fragment, type ReactElement } from 'react';

/** Names and their values, a line each. */
export function Facts({ facts }: { facts: string[][] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(([name, value], at) => (
        <Fragment key={at}>
          <dt className="clipped">{name}</dt>
          <dd className="clipped">{value || '–'}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
