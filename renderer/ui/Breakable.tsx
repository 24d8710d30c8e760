import { Fragment, type ReactElement } from 'react';

/** Text that wraps after an underscore or a slash, sooner than in the middle of a word. */
export function Breakable({ text }: { text: string }): ReactElement[] {
  return text.split(/(?<=[_/])/).map((part, at) => (
    <Fragment key={at}>
      {at > 0 && <wbr />}
      {part}
    </Fragment>
  ));
}
