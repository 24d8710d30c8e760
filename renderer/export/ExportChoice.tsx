import type { ReactElement } from 'react';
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

export function FormatChoice<Format extends string>({
  formats,
  ...choice
}: Pick<SegmentedProps<Format>, 'value' | 'onChange'> & {
  formats: readonly Format[];
}): ReactElement {
  const segments = formats.map((value) => ({ value, content: formatTitles[value] ?? `.${value}` }));
  return <ExportChoice label="Format" segments={segments} {...choice} />;
}
