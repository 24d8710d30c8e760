import { create } from 'zustand';

export type Theme = 'light' | 'dark';

const system = matchMedia('(prefers-color-scheme: dark)');

/** A cookie, since local storage belongs to a port, and the port changes with each launch. */
function current(): Theme {
  const chosen = /\bwinnow-theme=(light|dark)/.exec(document.cookie)?.[1] as Theme | undefined;
  const theme = chosen ?? (system.matches ? 'dark' : 'light');
  document.documentElement.dataset.theme = theme;
  return theme;
}

export const useTheme = create<Theme>(current);

system.addEventListener('change', () => useTheme.setState(current(), true));

export function toggleTheme(): void {
  const other = useTheme.getState() === 'dark' ? 'light' : 'dark';
  document.cookie = `winnow-theme=${other}; max-age=31536000; samesite=strict`;
  useTheme.setState(current(), true);
}
