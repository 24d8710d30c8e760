/** The engine ends some messages with a command to run, for which the window has a button. */
export function withoutCommand(message: string): string {
  return message.replace(/ Run: winnow .*/, '');
}
