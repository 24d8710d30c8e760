/** A check outlasts a rename, and what it suggests must not bring the old name back. */
import type { Audit } from '../../protocol/audit/audit.ts';
import type { LabelIssue } from '../../protocol/audit/label-audit.ts';
import type { ClassCount } from '../../protocol/dataset/dataset.ts';
import { canonicalLabel, parseNames, type Task } from '../../protocol/dataset/tasks.ts';

/** The class that has taken this one's rows, or else itself. */
export function successorOf(classes: ClassCount[], label: number): number {
  return classes[label]?.into ?? label;
}

export function withRenames(audit: Audit, task: Task, classes: ClassCount[]): Audit {
  const renames = new Map(
    classes.flatMap(({ name, into }) => (into === undefined ? [] : [[name, classes[into].name]])),
  );
  if (renames.size === 0) return audit;
  const now = (label: number): number => successorOf(classes, label);
  const respelled = (label: string): string | undefined => {
    const names = parseNames(label)?.map((name) => renames.get(name ?? '') ?? name);
    return canonicalLabel(task, JSON.stringify(names));
  };
  const renamed = ({ suggested, label, tags, boxes, ...issue }: LabelIssue): LabelIssue => ({
    ...issue,
    suggested: now(suggested),
    ...(label && { label: respelled(label) }),
    ...(tags && { tags: tags.map((tag) => ({ ...tag, label: now(tag.label) })) }),
    ...(boxes && { boxes: boxes.map((box) => ({ ...box, suggested: now(box.suggested) })) }),
  });
  return { ...audit, labels: { ...audit.labels, issues: audit.labels.issues.map(renamed) } };
}
