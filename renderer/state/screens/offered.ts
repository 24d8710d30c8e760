import type { OfferedMethod } from '../../../protocol/methods/method.ts';
import { useSummary } from '../dataset/dataset.ts';
import { useRecording } from './signal-sources.ts';

/** With a recorded run, some methods can do without labels. */
export function servedMethods(methods: OfferedMethod[], hasRecording: boolean): OfferedMethod[] {
  return methods.map((method) =>
    hasRecording && method.recordingForLabels ? { ...method, unavailable: null } : method,
  );
}

/**
 * The selection methods that the window lists. Those for language models appear only beside text,
 * and text without classes has them first, in place of the methods that need labels.
 */
export function useOfferedMethods(): OfferedMethod[] {
  const { language, classes, methods: all } = useSummary();
  const methods = servedMethods(
    all,
    useRecording(({ read }) => read !== null),
  );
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
