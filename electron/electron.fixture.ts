import { EventEmitter } from 'node:events';
import type { Session, WebContents } from 'electron';
import { vi } from 'vitest';

/** An emitter that has the given members of an Electron class, checked against its types. */
export function standIn<Real>(members: Partial<Real> = {}): Real & Pick<EventEmitter, 'emit'> {
  return Object.assign(new EventEmitter(), members) as Real & EventEmitter;
}

export function fakeContents() {
  return standIn<WebContents>({
    loadURL: vi.fn(async () => undefined),
    send: vi.fn(),
    setWindowOpenHandler: vi.fn(),
    session: standIn<Session>({
      setPermissionCheckHandler: vi.fn(),
      setPermissionRequestHandler: vi.fn(),
      setSpellCheckerEnabled: vi.fn(),
      setSpellCheckerLanguages: vi.fn(),
    }),
  });
}
