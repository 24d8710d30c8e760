// Preloaded into the server and its worker. On SIGUSR2 each writes down what it holds on to.
const { writeFileSync } = process.getBuiltinModule('node:fs');
const { setFlagsFromString } = process.getBuiltinModule('node:v8');
const { runInNewContext } = process.getBuiltinModule('node:vm');

setFlagsFromString('--expose-gc');
process.on('SIGUSR2', () => {
  const collect = runInNewContext('gc');
  // Buffers are let go one collection after their owners.
  collect();
  collect();
  writeFileSync(`memory-${process.pid}.json`, JSON.stringify(process.memoryUsage()));
});
