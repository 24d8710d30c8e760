import { createContext, useContext, useEffect, useId } from 'react';
import { create } from 'zustand';
import { shell } from '../../engine/launch.ts';
import { belongsToFocus, chordsOf } from './keys.ts';

/** In the order that the palette and the shortcut sheet list them. */
export const actionGroups = ['This screen', 'Screens', 'General', 'Methods', 'Plots'] as const;

/** Something that the curator can do, by button, by key or from the palette. */
export interface Action {
  title: string;
  /** Such as "A", "Shift+A", "Mod+Z", "Space" or "ArrowRight". The first is the one shown. */
  keys?: string[];
  /** Left out: "This screen". */
  group?: (typeof actionGroups)[number];
  disabled?: boolean;
  /** It moves to a box, in which its key is then typed. */
  isTyped?: boolean;
  run(): void;
}

export type GroupedAction = Action & Required<Pick<Action, 'group'>>;

/** The desktop app's native menu answers these itself. */
const MENU_KEYS = ['Mod+K', 'Mod+O', 'Mod+Shift+O', 'Mod+E', 'Mod+Shift+S'];

/** The actions of each component on screen. */
const useOffers = create<Record<string, Action[]>>(() => ({}));

/** While a dialog is open, only the keys of actions that are offered inside this act. */
export const DialogKeys = createContext(false);
const IN_DIALOG = 'dialog ';

export function useActions(actions: Action[]): void {
  const id = (useContext(DialogKeys) ? IN_DIALOG : '') + useId();
  useEffect(() => useOffers.setState({ [id]: actions }));
  useEffect(() => () => useOffers.setState(({ [id]: gone, ...others }) => others, true), [id]);
}

/** Every action on screen, by group. The caller must offer none itself, or it would never rest. */
export function useOfferedActions(): GroupedAction[] {
  return Object.values(useOffers())
    .flat()
    .map((action): GroupedAction => ({ ...action, group: action.group ?? 'This screen' }))
    .sort((a, b) => actionGroups.indexOf(a.group) - actionGroups.indexOf(b.group));
}

/** Runs the action that the key stands for, if there is one. */
export function runShortcut(event: KeyboardEvent, inDialog = false): boolean {
  const chords = chordsOf(event);
  if (belongsToFocus(event) || (shell && MENU_KEYS.includes(chords[0]))) return false;
  const offered = Object.entries(useOffers.getState()).flatMap(([id, actions]) =>
    id.startsWith(IN_DIALOG) === inDialog ? actions : [],
  );
  const [action] = chords.flatMap((chord) => offered.filter(({ keys }) => keys?.includes(chord)));
  // The map takes a minus sign for itself, and the rest of the number must not arrive without it.
  const isOnMap = event.target instanceof Element && event.target.closest('[role=application]');
  if (!action || (action.isTyped && isOnMap)) return false;
  if (!action.isTyped) event.preventDefault();
  if (!action.disabled) action.run();
  return true;
}
