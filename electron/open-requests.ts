import type { App } from 'electron';
import type { MenuCommand } from '../protocol/calls/shell.ts';
import { commandFor } from './launch-arguments.ts';

/** `command` is absent when a second launch only wants the window brought forward. */
type Receiver = (command: MenuCommand | undefined) => void;

const gatherMs = 100;

/** Data that the system asks us to open. It can ask before there is a window, so requests wait. */
export class OpenRequests {
  private receiver: Receiver | undefined;
  private readonly waiting: (MenuCommand | undefined)[] = [];
  private readonly files: string[] = [];

  constructor(app: Pick<App, 'on'>) {
    app.on('second-instance', (_event, _argv, _folder, handedOver) => {
      this.deliver(commandFor(handedOver));
    });
    app.on('open-file', (event, path) => {
      event.preventDefault();
      // macOS reports files that are dropped together one by one, but they are one dataset.
      if (this.files.push(path) > 1) return;
      setTimeout(() => this.deliver({ type: 'open-paths', paths: this.files.splice(0) }), gatherMs);
    });
  }

  deliverTo(receiver: Receiver): void {
    this.receiver = receiver;
    for (const command of this.waiting.splice(0)) receiver(command);
  }

  private deliver(command: MenuCommand | undefined): void {
    if (this.receiver) this.receiver(command);
    else this.waiting.push(command);
  }
}
