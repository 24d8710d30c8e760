/** Environment variables that Winnow sets for its own sake, which the curator's programs must not get. */

/** It names them, so that a process which inherits them still knows whose they are. */
const OWN = 'WINNOW_OWN_SETTINGS';
const NEVER_PASSED_ON = [OWN, 'WINNOW_NODE', 'WINNOW_API_KEY', 'ELECTRON_RUN_AS_NODE'];

/** Adds the settings that the curator has not made to `env`, and gives that. */
export function addOwnSettings(
  env: NodeJS.ProcessEnv,
  settings: Record<string, string>,
): NodeJS.ProcessEnv {
  for (const [name, value] of Object.entries(settings)) {
    if (env[name] !== undefined) continue;
    env[name] = value;
    env[OWN] = `${env[OWN] ?? ''} ${name}`.trim();
  }
  return env;
}

/** The environment as the curator gave it, less what is meant for Winnow alone. */
export function usersEnvironment(): NodeJS.ProcessEnv {
  const own = [...NEVER_PASSED_ON, ...(process.env[OWN]?.split(' ') ?? [])];
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !own.includes(name)));
}
