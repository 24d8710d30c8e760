import type { Event, Session, WebContents } from 'electron';

/** Read at each use, because a restarted engine has a new port. */
export interface Trusted {
  readonly origin: string | undefined;
}

function isTrusted(url: string, { origin }: Trusted): boolean {
  return origin !== undefined && URL.parse(url)?.origin === origin;
}

/** Keeps the window on our server, and lets it open no other. */
export function guardNavigation(
  contents: Pick<WebContents, 'on' | 'setWindowOpenHandler'>,
  trusted: Trusted,
): void {
  const stayHome = (event: Event<{ url: string }>): void => {
    if (!isTrusted(event.url, trusted)) event.preventDefault();
  };
  contents.on('will-navigate', stayHome);
  contents.on('will-frame-navigate', stayHome);
  contents.on('will-redirect', stayHome);
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}

/** Electron grants every permission by default. The page needs only to write to the clipboard. */
export function guardPermissions(
  session: Pick<Session, 'setPermissionRequestHandler' | 'setPermissionCheckHandler'>,
  trusted: Trusted,
): void {
  const allows = (permission: string, url: string): boolean =>
    permission === 'clipboard-sanitized-write' && isTrusted(url, trusted);
  session.setPermissionRequestHandler((_contents, permission, answer, { requestingUrl }) =>
    answer(allows(permission, requestingUrl)),
  );
  session.setPermissionCheckHandler((_contents, permission, origin) => allows(permission, origin));
}
