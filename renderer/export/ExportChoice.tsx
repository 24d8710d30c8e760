import type { ReactElement, ReactNode } from 'react';
import { Segmented, type SegmentedProps } from '../ui/Segmented.tsx';

/** The formats that are not called by an extension. */
const formatTitles: Partial<Record<string, string>> = {
  folder: 'Folder',
  'label-studio': 'Label Studio',
};

/** A term and its control, for an export's description list. */
export function ExportChoice<Value extends string>(props: SegmentedProps<Value>): ReactElement {
  return (
    <>
      <dt>{props.label}</dt>
      <dd>
        <Segmented {...props} />
      </dd>
    </>
  );
}

/** A choice that stands alone, above a line that says what it does. */
export function ExplainedChoice<Value extends string>({
  children,
  ...choice
}: SegmentedProps<Value> & { children: ReactNode }): ReactElement {
  return (
    <>
      <dl className="taken">
        <ExportChoice {...choice} />
      </dl>
      <p className="small muted export-help">{children}</p>
    </>
  );
}

export function FormatChoice<Format extends string>({
  formats,
  ...choice
}: Pick<SegmentedProps<Format>, 'value' | 'onChange'> & {
  formats: readonly Format[];
}): ReactElement {
  const segments = formats.map((value) => ({ value, content: formatTitles[value] ?? `.${value}` }));
  return <ExportChoice label="Format" segments={segments} {...choice} />;
}
