import { create } from 'zustand';

/** How much of the centre's height the grid takes, below the map. */
export const useDivider = create<{ gridPercent: number }>(() => ({ gridPercent: 34 }));
