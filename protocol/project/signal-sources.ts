/** Changes to whose signals a project goes by. */
import type { AttachedRecording, ChosenSources } from '../dataset/recordings.ts';
import type { SavedView } from './saved-view.ts';

/** Up to 0.4, the file of token signals was saved among each language method's parameters. */
export function sourcesIn({ sources, select }: SavedView): ChosenSources {
  if (sources) return sources;
  const signals = Object.values(select?.parameters ?? {}).find((values) => values.signals)?.signals;
  return { signals: signals as string | undefined, recordings: [] };
}

/** Attaches the run and chooses it. A browser's newer copy of a folder replaces the older one. */
export function withRecording(sources: ChosenSources, attached: AttachedRecording): ChosenSources {
  const nameOf = ({ path }: AttachedRecording): string => path.replace(/^.*[/\\]/, '');
  const isReplaced = (other: AttachedRecording): boolean =>
    other.path === attached.path || (other.isCopy === true && nameOf(other) === nameOf(attached));
  const others = sources.recordings.filter((other) => !isReplaced(other));
  return { ...sources, dynamics: attached.path, recordings: [...others, attached] };
}
