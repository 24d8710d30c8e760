import type { ShellBridge } from '../../protocol/calls/shell.ts';

/** A browser that blocks third-party cookies refuses storage to a page in a notebook's frame. */
function storageOfTab(): Pick<Storage, 'getItem' | 'setItem'> {
  try {
    return sessionStorage;
  } catch {
    const held = new Map<string, string>();
    return { getItem: (key) => held.get(key) ?? null, setItem: (key, text) => held.set(key, text) };
  }
}

const storage = storageOfTab();

/** Moves the launch settings out of the address bar, into storage that a reload keeps. */
function launchSettings(): URLSearchParams {
  if (/(token|ticket)=/.test(location.hash)) {
    storage.setItem('launch', location.hash.slice(1));
    history.replaceState(null, '', location.pathname + location.search);
  }
  return new URLSearchParams(storage.getItem('launch') ?? '');
}

export const launch = launchSettings();
export const launchSeed = Number(launch.get('seed')) || 0;

/** Whether a program such as the Python package has shown this window, and works beside it. */
export const hasClient = launch.has('ticket');

/** A ticket belongs to the first tab that sends it with a secret, so nobody else can use it later. */
function claimOf(ticket: string): string {
  const secret = storage.getItem('secret') ?? crypto.randomUUID();
  storage.setItem('secret', secret);
  return `${ticket}.${secret}`;
}

export const credential = hasClient
  ? claimOf(launch.get('ticket') ?? '')
  : (launch.get('token') ?? '');

/** The project to open, or the encoder to start, that the launch has left. A reload has neither. */
export function takeFromLaunch(name: 'project' | 'encoder'): string | null {
  const value = launch.get(name);
  launch.delete(name);
  storage.setItem('launch', launch.toString());
  return value;
}

// Pasting a new launch's address into this tab changes only the fragment, which loads nothing.
addEventListener('hashchange', () => location.reload());

/** Undefined in a browser. */
export const shell = (window as { winnowShell?: ShellBridge }).winnowShell;
