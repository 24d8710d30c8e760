/** `results` has, by method and then by budget, a figure for each seed. */
export function experimentOf(
  results,
  { kind = 'compare', measure = 'accuracy', seeds = 3, ...facts } = {},
) {
  const trials = Object.entries(results).flatMap(([method, budgets]) =>
    Object.entries(budgets).flatMap(([budget, figures]) =>
      figures.map((figure, seed) => {
        const rows = 10 * (parseFloat(budget) || 5);
        return { method, budget, seed, rows, seconds: 1, values: { [measure]: figure } };
      }),
    ),
  );
  const setting = {
    kind,
    request: { seeds },
    methods: Object.keys(results).map((id) => ({ id, title: id })),
    measures: [measure],
    heldOutRows: 10_000,
    trialsPerSeed: Object.values(results).flatMap(Object.keys).length,
    ...facts,
  };
  return { setting, trials };
}
