import type { TokenSignals } from '../../signals/tokens/token-signals.ts';
import type { Subset } from '../method.ts';

/** A subset with what exports need of a language-model method. */
export interface LanguageSubset extends Subset {
  /** Whose tokens `maskOf` masks. It serves any pool row. */
  masked?: TokenSignals;
}
