import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: 'renderer',
  plugins: [react()],
  // Nothing is inlined as a data: URL, which the content security policy would refuse.
  build: { outDir: '../dist/renderer', assetsInlineLimit: 0, chunkSizeWarningLimit: 1000 },
});
