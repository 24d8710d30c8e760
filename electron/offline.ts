import type { App } from 'electron';

/** With these, Chromium can reach 127.0.0.1 and nothing else, whichever part of it asks. */
export const offlineSwitches = {
  'host-resolver-rules': 'MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  // A proxy on this machine would be a way out, and looking for one is itself traffic.
  'no-proxy-server': '',
  'disable-background-networking': '',
};

/** Only the engine uses the network, and only when asked. Call this before the app is ready. */
export function keepOffline(app: Pick<App, 'commandLine' | 'on'>): void {
  for (const [name, value] of Object.entries(offlineSwitches)) {
    app.commandLine.appendSwitch(name, value);
  }
  // A session fetches dictionaries for its languages even if no window checks spelling.
  app.on('session-created', (session) => {
    session.setSpellCheckerLanguages([]);
    session.setSpellCheckerEnabled(false);
  });
}
