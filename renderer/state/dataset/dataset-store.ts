import { create, type StoreApi, type UseBoundStore } from 'zustand';

const resets: (() => void)[] = [];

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

export function resetDatasetStores(): void {
  for (const reset of resets) reset();
}
