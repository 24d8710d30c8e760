import { ChevronLeft, ChevronRight, Pause, Play } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { useActions } from '../state/commands/actions.ts';
import { useSchedule } from '../state/screens/schedule.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { clamp } from '../ui/numbers.ts';

/** A schedule plays in about this long, within the frame times below, skipping rounds if it must. */
const PLAYING_MS = 15_000;
const SHORTEST_FRAME_MS = 120;
const LONGEST_FRAME_MS = 600;

function usePlayback(playing: boolean, rounds: number): void {
  useEffect(() => {
    if (!playing) return;
    const frame = clamp(PLAYING_MS / rounds, SHORTEST_FRAME_MS, LONGEST_FRAME_MS);
    const stride = Math.max(1, Math.round((rounds * frame) / PLAYING_MS));
    const advance = (): void =>
      useSchedule.setState((state) => {
        if (!state.playing) return state;
        const round = Math.min(rounds - 1, state.round + stride);
        return { round, playing: round < rounds - 1 };
      });
    const timer = setInterval(advance, frame);
    return () => clearInterval(timer);
  }, [playing, rounds]);
}

export function Player(): ReactElement {
  const { made, round, playing } = useSchedule();
  const [count, unit] = [made?.schedule.rounds.length ?? 0, made?.schedule.unit ?? 'epoch'];
  usePlayback(playing, count);

  // The button that led here keeps the focus, and would take Space for itself.
  const bar = useRef<HTMLDivElement>(null);
  useEffect(() => bar.current?.focus(), []);

  const goTo = (place: number): void =>
    useSchedule.setState({ round: place, playing: false, tab: 'round' });
  const toggle = {
    title: playing ? 'Pause' : 'Play',
    disabled: count < 2,
    run: () =>
      useSchedule.setState({
        playing: !playing,
        round: round === count - 1 ? 0 : round,
        tab: 'round',
      }),
  };
  useActions([{ ...toggle, keys: ['Space'] }]);
  const stepTo = (place: number): { disabled: boolean; run(): void } => ({
    disabled: place < 0 || place >= count,
    run: () => goTo(place),
  });
  const place = `${unit} ${formatCount(round + 1)} of ${formatCount(count)}`;
  return (
    <div ref={bar} className="row player" role="group" aria-label="Player" tabIndex={-1}>
      <button className="button play" disabled={toggle.disabled} onClick={toggle.run}>
        {playing ? <Pause /> : <Play />} {toggle.title} <kbd aria-hidden>Space</kbd>
      </button>
      <ActionButton
        icon={<ChevronLeft />}
        action={{ title: `Previous ${unit}`, keys: ['ArrowLeft'], ...stepTo(round - 1) }}
      />
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={place}
        disabled={count < 2}
        max={Math.max(0, count - 1)}
        value={round}
        onChange={({ target }) => goTo(target.valueAsNumber)}
      />
      <ActionButton
        icon={<ChevronRight />}
        action={{ title: `Next ${unit}`, keys: ['ArrowRight'], ...stepTo(round + 1) }}
      />
      <span className="numeric place" data-testid="round">
        {made && place}
      </span>
    </div>
  );
}
