import { create, type StoreApi, type UseBoundStore } from 'zustand';

const resets: (() => void)[] = [];
const swaps = new Map<unknown, () => void>();

/** A store for what belongs to one dataset. `release` frees what a state holds when it is reset. */
export function datasetStore<State>(
  initial: () => State,
  release?: (state: State) => void,
): UseBoundStore<StoreApi<State>> {
  const store = create<State>(initial);
  resets.push(() => {
    release?.(store.getState());
    store.setState(initial(), true);
  });
  return store;
}

/** The same for what a detection dataset's pictures and its objects each have their own of. */
export function viewStore<State>(
  initial: () => State,
  release?: (state: State) => void,
): UseBoundStore<StoreApi<State>> {
  const store = datasetStore(initial, release);
  let aside: State | undefined;
  resets.push(() => {
    if (aside) release?.(aside);
    aside = undefined;
  });
  swaps.set(store, () => {
    const next = aside ?? initial();
    aside = store.getState();
    store.setState(next, true);
  });
  return store;
}

export function isViewStore(store: unknown): boolean {
  return swaps.has(store);
}

/** Puts one view's state aside, and brings back the other's. */
export function swapViewStores(): void {
  for (const swap of swaps.values()) swap();
}

export function resetDatasetStores(): void {
  for (const reset of resets) reset();
}
