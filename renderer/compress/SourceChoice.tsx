import type { ReactElement } from 'react';
import { parseRatio } from '../../protocol/methods/compression.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useCompression } from '../state/screens/compression.ts';
import { Field } from '../ui/Field.tsx';
import { FileField } from '../ui/FileField.tsx';
import { Section } from '../ui/Section.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { TypedValue } from '../ui/TypedValue.tsx';

const sourceHelp = {
  proxy: 'An MLP with one hidden layer, trained on the labels.',
  file: "Your own MLP, which takes this dataset's features.",
};

const ratios = {
  scale: { label: 'Input scale', help: 'Multiplies each feature. Pixels often need 1/255.' },
  offset: { label: 'Input offset', help: 'Is added to each feature, after the scale.' },
};

function RatioField({ name }: { name: keyof typeof ratios }): ReactElement {
  const commit = (text: string): void => {
    // Refuses what is not a number.
    parseRatio(text);
    useCompression.setState({ [name]: text });
  };
  const value = useCompression((state) => state[name]);
  return (
    <Field {...ratios[name]}>
      <TypedValue label={ratios[name].label} value={value} onCommit={commit} />
    </Field>
  );
}

export function SourceChoice(): ReactElement {
  const [{ source, path, classes }, labelled] = [useCompression(), useSummary().classes.length > 1];
  return (
    <Section title="Network">
      <Field help={sourceHelp[source]}>
        <Segmented
          label="Network"
          value={source}
          segments={[
            { value: 'proxy', content: 'The proxy', disabled: !labelled },
            { value: 'file', content: 'From a file' },
          ]}
          onChange={(value) => useCompression.setState({ source: value })}
        />
      </Field>
      {source === 'file' && (
        <>
          <FileField
            prompt="Choose a safetensors file…"
            path={path}
            onChange={(chosen) => useCompression.setState({ path: chosen })}
          />
          <RatioField name="scale" />
          <RatioField name="offset" />
          {labelled && (
            <Field
              below
              label="Classes of the outputs"
              help="In the order of the network's outputs, if that is not the dataset's."
            >
              <TypedValue
                label="Classes of the outputs"
                value={classes}
                placeholder="Such as dog, cat"
                onCommit={(text) => useCompression.setState({ classes: text })}
              />
            </Field>
          )}
        </>
      )}
    </Section>
  );
}
