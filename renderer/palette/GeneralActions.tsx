import { goToScreen } from '../boxes/view-switch.ts';
import { useActions, type Action } from '../state/commands/actions.ts';
import { chooseData, perform } from '../state/commands/commands.ts';
import { showShortcuts } from '../state/commands/palette.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { askForRecording } from '../state/dataset/dropped-recordings.ts';
import { useOfferedMethods } from '../state/screens/offered.ts';
import { choose } from '../state/screens/run.ts';
import { useFilter } from '../state/view/masks.ts';
import { screensOf, screenTitles } from '../state/view/screens.ts';
import { useSearch } from '../state/view/search.ts';
import { toggleTheme, useTheme } from '../state/view/theme.ts';
import { clearFilters, showScreen } from '../state/view/view.ts';

function inGroup(group: Action['group'], actions: Action[]): Action[] {
  return actions.map((action) => ({ ...action, group }));
}

/** What can be done with or without a dataset. */
export function WindowActions(): null {
  const otherTheme = useTheme() === 'dark' ? 'light' : 'dark';
  useActions(
    inGroup('General', [
      { title: 'Open files…', keys: ['Mod+O'], run: () => chooseData('files') },
      { title: 'Open a folder…', keys: ['Mod+Shift+O'], run: () => chooseData('folder') },
      { title: 'Open the sample', run: () => perform({ type: 'open-sample' }) },
      { title: `Switch to the ${otherTheme} theme`, run: toggleTheme },
      { title: 'Keys and gestures', keys: ['?'], run: showShortcuts },
    ]),
  );
  return null;
}

const attaching: Action[] = [
  { title: 'Attach a training run…', run: () => void askForRecording('folder') },
  {
    title: 'Attach an array of logits or losses by epoch…',
    run: () => void askForRecording('file'),
  },
];

/** What can be done on any screen of an open dataset. */
export function DatasetActions(): null {
  const [summary, mask, { text, columns }] = [
    useSummary(),
    useFilter('none'),
    useSearch((search) => search.filter),
  ];
  const screens = screensOf(summary).map((screen, at) => ({
    title: `Go to ${screenTitles[screen]}`,
    keys: [`Alt+${at + 1}`],
    run: () => goToScreen(screen),
  }));
  const methods = useOfferedMethods().map((method) => ({
    title: `Select with ${method.title}`,
    disabled: method.unavailable !== null,
    run(): void {
      showScreen('select');
      choose({ method });
    },
  }));
  const isFiltered = mask !== null || text !== '' || columns.length > 0;
  useActions([
    ...inGroup('Screens', screens),
    ...inGroup('Methods', methods),
    ...inGroup('General', [
      { title: 'Export…', keys: ['Mod+E'], run: () => perform({ type: 'export' }) },
      ...(summary.values ? [] : attaching),
      { title: 'Clear the filters', keys: ['Escape'], disabled: !isFiltered, run: clearFilters },
    ]),
  ]);
  return null;
}
