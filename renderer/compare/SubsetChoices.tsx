import type { ReactElement } from 'react';
import { useComparison } from '../state/screens/comparison.ts';
import { FileField } from '../ui/FileField.tsx';
import { Section } from '../ui/Section.tsx';

/** Lists of rows that compete beside the methods. */
export function SubsetChoices(): ReactElement {
  const { subsets = [] } = useComparison();
  const change = (gone?: string, added?: string): void => {
    const kept = subsets.filter(({ path }) => path !== gone && path !== added);
    useComparison.setState({ subsets: added ? [...kept, { path: added }] : kept });
  };
  return (
    <Section title="Subsets made elsewhere">
      {[...subsets.map(({ path }) => path), undefined].map((path) => (
        <FileField
          key={path ?? ''}
          prompt="Add a list of rows"
          path={path}
          onChange={(picked) => change(path, picked)}
        />
      ))}
      <p className="help">Row numbers or ids. Each list competes with random at its own size.</p>
    </Section>
  );
}
