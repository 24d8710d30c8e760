// First, since the modules below make schemas as they load.
import './no-eval.ts';

import '@fontsource-variable/inter/wght.css';
import './ui/theme.css';
import './ui/controls.css';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { listenForCommands } from './state/commands/commands.ts';
import { refreshEdits } from './state/dataset/edits.ts';
import { resume } from './state/dataset/opening.ts';
import { refreshProject } from './state/project/project.ts';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
listenForCommands();
// Another window may have worked on the same project meanwhile.
addEventListener('focus', () => {
  refreshEdits();
  void refreshProject();
});
void resume();
