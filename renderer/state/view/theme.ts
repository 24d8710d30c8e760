import { create } from 'zustand';

export type Theme = 'light' | 'dark';

const system = matchMedia('(prefers-color-scheme: dark)');

/** For a page in a notebook's frame, which may not set the cookie. */
let toggled: Theme | undefined;

/** A cookie, since local storage belongs to a port, and the port changes with each launch. */
function current(): Theme {
  const chosen = /\bwinnow-theme=(light|dark)/.exec(document.cookie)?.[1] as Theme | undefined;
  const theme = toggled ?? chosen ?? (system.matches ? 'dark' : 'light');
  document.documentElement.dataset.theme = theme;
  return theme;
}

export const useTheme = create<Theme>(current);

system.addEventListener('change', () => useTheme.setState(current(), true));

export function toggleTheme(): void {
  const other = useTheme.getState() === 'dark' ? 'light' : 'dark';
  toggled = other;
  document.cookie = `winnow-theme=${other}; max-age=31536000; samesite=strict`;
  useTheme.setState(current(), true);
}
