import { createHash, timingSafeEqual } from 'node:crypto';
import type { HttpBindings } from '@hono/node-server';
import type { MiddlewareHandler } from 'hono';
import { secureHeaders } from 'hono/secure-headers';
import type { Tickets } from './client/tickets.ts';

/** `hasTicket`: the request is from a window that a client has shown, and not from that client. */
export type Environment = { Bindings: HttpBindings; Variables: { hasTicket?: true } };

/** Any port: an SSH tunnel may bring the server to another one. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
/** An `http` source also matches `https`. */
const LOOPBACK_PAGES = ['http://127.0.0.1:*', 'http://localhost:*'];

/** Host stops DNS rebinding; Origin stops other pages, including others on this machine. */
export const sameOriginOnly: MiddlewareHandler = async (context, next) => {
  const [host = '', origin] = [context.req.header('host'), context.req.header('origin')];
  if (!LOOPBACK_HOST.test(host)) return context.text('Winnow answers only to localhost.', 403);
  if (origin !== undefined && origin !== `http://${host}`) {
    return context.text('Winnow answers only to its own page.', 403);
  }
  return next();
};

export function requireToken(token: string, tickets: Tickets): MiddlewareHandler<Environment> {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const expected = digest(`Bearer ${token}`);
  return async (context, next) => {
    const given = context.req.header('authorization') ?? '';
    if (timingSafeEqual(digest(given), expected)) return next();
    if (given.startsWith('Bearer ') && tickets.admits(given.slice('Bearer '.length))) {
      context.set('hasTicket', true);
      return next();
    }
    const advice = given.includes('.')
      ? 'This address has been used already, or has expired. Call show() again in Python.'
      : 'Open the whole address that Winnow printed, with its #token part.';
    return context.text(advice, 401);
  };
}

function headersFor(frameAncestors: string[]): MiddlewareHandler {
  return secureHeaders({
    strictTransportSecurity: false,
    xFrameOptions: frameAncestors.length === 0 && 'DENY',
    contentSecurityPolicy: {
      defaultSrc: ["'none'"],
      scriptSrc: ["'self'"],
      styleSrc: ["'self'"],
      fontSrc: ["'self'"],
      imgSrc: ["'self'", 'blob:'],
      connectSrc: ["'self'"],
      baseUri: ["'none'"],
      formAction: ["'none'"],
      frameAncestors: frameAncestors.length === 0 ? ["'none'"] : frameAncestors,
    },
  });
}

/** Only a page on this machine may frame the window, and only at an address that was issued for it. */
export function strictHeaders(tickets: Tickets): MiddlewareHandler {
  const [unframed, framed] = [headersFor([]), headersFor(LOOPBACK_PAGES)];
  return (context, next) =>
    (tickets.frames(context.req.query('frame')) ? framed : unframed)(context, next);
}
