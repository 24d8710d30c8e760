import '@fontsource-variable/inter/wght.css';
import './ui/theme.css';
import './ui/controls.css';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { listenForCommands } from './state/commands.ts';
import { resume } from './state/opening.ts';

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
listenForCommands();
void resume();
