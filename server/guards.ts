import { createHash, timingSafeEqual } from 'node:crypto';
import type { HttpBindings } from '@hono/node-server';
import type { MiddlewareHandler } from 'hono';
import { secureHeaders } from 'hono/secure-headers';

export type Environment = { Bindings: HttpBindings };

/** Any port: an SSH tunnel may bring the server to another one. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** Host stops DNS rebinding; Origin stops other pages, including others on this machine. */
export const sameOriginOnly: MiddlewareHandler = async (context, next) => {
  const [host = '', origin] = [context.req.header('host'), context.req.header('origin')];
  if (!LOOPBACK_HOST.test(host)) return context.text('Winnow answers only to localhost.', 403);
  if (origin !== undefined && origin !== `http://${host}`) {
    return context.text('Winnow answers only to its own page.', 403);
  }
  return next();
};

export function requireToken(token: string): MiddlewareHandler {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const expected = digest(`Bearer ${token}`);
  return async (context, next) => {
    if (timingSafeEqual(digest(context.req.header('authorization') ?? ''), expected)) return next();
    return context.text('Open the whole address that Winnow printed, with its #token part.', 401);
  };
}

export const strictHeaders: MiddlewareHandler = secureHeaders({
  strictTransportSecurity: false,
  xFrameOptions: 'DENY',
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    fontSrc: ["'self'"],
    imgSrc: ["'self'", 'blob:'],
    connectSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
  },
});
