import type { MethodInfo } from '../../protocol/methods/method.ts';
import { useLanguageModels } from '../state/screens/language-models.ts';
import { useSources } from '../state/screens/signal-sources.ts';
import { shortfallOf, type Shortfall } from './model-plan.ts';

/** Why these methods cannot run on the chosen language models, if they cannot. */
export function useShortfall(methods: MethodInfo[]): Shortfall | undefined {
  const offered = useLanguageModels((state) => state.offered);
  return shortfallOf(offered, useSources(), methods);
}
