/** What each top-level folder may import of ours. */
const folders = {
  protocol: [],
  worker: ['protocol/'],
  server: ['protocol/', 'worker/'],
  cli: ['protocol/', 'worker/index.ts', 'server/'],
  renderer: ['protocol/', 'worker/operations/table.ts'],
  electron: ['protocol/'],
};

/** Inside worker/, a layer imports only the layers before it. */
const layers = ['compute', 'formats', 'dataset', 'features', 'models', 'signals', 'methods'].concat(
  ['audit', 'steps', 'evaluate', 'export'],
);

module.exports = {
  forbidden: [
    ...Object.entries(folders).map(([folder, allowed]) => ({
      name: `${folder}-imports`,
      severity: 'error',
      from: { path: `^${folder}/` },
      to: { dependencyTypes: ['local'], pathNot: `^(${[`${folder}/`, ...allowed].join('|')})` },
    })),
    {
      name: 'window-takes-only-types',
      severity: 'error',
      from: { path: '^renderer/' },
      to: { path: '^worker/', dependencyTypesNot: ['type-only'] },
    },
    ...layers.map((layer, position) => ({
      name: `${layer}-layer`,
      severity: 'error',
      from: { path: `^worker/${layer}/` },
      to: { path: '^worker/', pathNot: `^worker/(${layers.slice(0, position + 1).join('|')})/` },
    })),
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.(test|fixture)\\.ts$' },
    tsPreCompilationDeps: true,
  },
};
