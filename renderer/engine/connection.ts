import { create } from 'zustand';

/** Whether the latest request failed to reach the engine. */
export const useConnection = create(() => ({ isLost: false }));
