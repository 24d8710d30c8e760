import type { Context, MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { z } from 'zod';
import { UsageError } from '../protocol/errors.ts';

export const smallBody: MiddlewareHandler = bodyLimit({
  maxSize: 32 * 2 ** 20,
  onError: (context) => context.text('The request is too large.', 413),
});

export async function bodyOf<Schema extends z.ZodType>(
  context: Context,
  schema: Schema,
): Promise<z.infer<Schema>> {
  const parsed = schema.safeParse(await context.req.json().catch(() => undefined));
  if (parsed.success) return parsed.data;
  throw new UsageError(`The request is malformed: ${z.prettifyError(parsed.error)}`);
}
