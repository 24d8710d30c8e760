import { createHash, randomBytes } from 'node:crypto';

/** How long a ticket waits for its page. */
const TICKET_MINUTES = 10;

const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex');
const randomKey = (): string => randomBytes(24).toString('base64url');

/**
 * What lets a window in where the address may be seen by others, as in a saved notebook. A page
 * sends `TICKET.SECRET`, with a secret of its own making, and the first to do so owns the ticket.
 */
export class Tickets {
  /** By digest, so that the time of a look-up says nothing of a ticket. */
  private readonly expiries = new Map<string, number>();
  private readonly claims = new Set<string>();
  private readonly frameKeys = new Set<string>();

  /** The part of a window's address that follows the port. */
  issue(framed: boolean): string {
    const [ticket, frameKey] = [randomKey(), randomKey()];
    this.expiries.set(digestOf(ticket), Date.now() + TICKET_MINUTES * 60_000);
    if (framed) this.frameKeys.add(digestOf(frameKey));
    return `/${framed ? `?frame=${frameKey}` : ''}#ticket=${ticket}`;
  }

  admits(credential: string): boolean {
    if (this.claims.has(digestOf(credential))) return true;
    const [, ticket = ''] = /^([\w-]+)\.[\w-]{32,}$/.exec(credential) ?? [];
    const expiry = this.expiries.get(digestOf(ticket)) ?? 0;
    if (expiry < Date.now()) return false;
    this.expiries.delete(digestOf(ticket));
    this.claims.add(digestOf(credential));
    return true;
  }

  /** Whether the page may be shown in a frame when it is asked for with this key. */
  frames(key: string | undefined): boolean {
    return key !== undefined && this.frameKeys.has(digestOf(key));
  }
}
