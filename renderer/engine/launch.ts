import type { ShellBridge } from '../../protocol/calls/shell.ts';

/** Moves the launch settings out of the address bar, into storage that a reload keeps. */
function launchSettings(): URLSearchParams {
  if (location.hash.includes('token=')) {
    sessionStorage.setItem('launch', location.hash.slice(1));
    history.replaceState(null, '', location.pathname);
  }
  return new URLSearchParams(sessionStorage.getItem('launch') ?? '');
}

export const launch = launchSettings();
export const launchSeed = Number(launch.get('seed')) || 0;

/** The project to open, or the encoder to start, that the launch has left. A reload has neither. */
export function takeFromLaunch(name: 'project' | 'encoder'): string | null {
  const value = launch.get(name);
  launch.delete(name);
  sessionStorage.setItem('launch', launch.toString());
  return value;
}

// Pasting a new launch's address into this tab changes only the fragment, which loads nothing.
addEventListener('hashchange', () => location.reload());

/** Undefined in a browser. */
export const shell = (window as { winnowShell?: ShellBridge }).winnowShell;
