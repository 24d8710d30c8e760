import { create } from 'zustand';

type Shown = 'palette' | 'shortcuts' | null;

export const usePalette = create<{ shown: Shown }>(() => ({ shown: null }));

function show(shown: Shown): void {
  // The native menu can ask at any time, but the actions behind another dialog are out of reach.
  if (usePalette.getState().shown || !document.querySelector('dialog[open]'))
    usePalette.setState({ shown });
}

export function showPalette(): void {
  show('palette');
}

export function showShortcuts(): void {
  show('shortcuts');
}

export function hidePalette(): void {
  usePalette.setState({ shown: null });
}
