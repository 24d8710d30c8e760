import type { Task } from '../../protocol/dataset/tasks.ts';
import { servesAnyTask, type MethodInfo } from '../../protocol/methods/method.ts';
import { inTaskWords, strataNotes } from '../../protocol/methods/task-words.ts';

/** A declaration as the window shows it for this task: in its words, and with its adaptation. */
export function declaredFor(task: Task, method: MethodInfo): MethodInfo {
  if (!strataNotes[task] || !servesAnyTask(method)) return method;
  const { summary, adaptation, caution, anyTask, parameters } = method;
  const worded = (text: string): string => inTaskWords(task, text);
  const isStratified = 'balance' in parameters || method.prefersLabels || method.contrastsStrata;
  const notes = [isStratified && strataNotes[task], anyTask, adaptation && worded(adaptation)];
  const reworded = Object.entries(parameters).map(([name, each]) => [
    name,
    { ...each, title: worded(each.title), help: worded(each.help) },
  ]);
  return {
    ...method,
    summary: worded(summary),
    adaptation: notes.filter(Boolean).join(' ') || null,
    caution: caution && worded(caution),
    parameters: Object.fromEntries(reworded),
  };
}
