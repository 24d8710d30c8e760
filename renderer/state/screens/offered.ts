import type { DatasetSummary } from '../../../protocol/dataset/dataset.ts';
import type { OfferedMethod } from '../../../protocol/methods/method.ts';

/**
 * The selection methods that the window lists. Those for language models appear only beside text,
 * and text without classes has them first, in place of the methods that need labels.
 */
export function offeredMethods({
  methods,
  language,
  classes,
}: Pick<DatasetSummary, 'methods' | 'language' | 'classes'>): OfferedMethod[] {
  const readsText = ({ needs }: OfferedMethod): boolean => needs.includes('text');
  if (!language) return methods.filter((method) => !readsText(method));
  if (classes.length > 0) return methods;
  const usable = methods.filter(({ unavailable }) => unavailable === null);
  return [
    ...usable.slice(0, 1),
    ...usable.filter(readsText),
    ...usable.slice(1).filter((method) => !readsText(method)),
  ];
}
