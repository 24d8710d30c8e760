import type { ReactElement } from 'react';

/** Says whose model a result's signals came from. A result that used none says nothing. */
export function SignalSource({
  of,
}: {
  of?: { signalSource?: string } | null;
}): ReactElement | null {
  if (!of?.signalSource) return null;
  const words = `Signals from ${of.signalSource}.`;
  return (
    <p className="signal-source small muted" title={words}>
      {words}
    </p>
  );
}
