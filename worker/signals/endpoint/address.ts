import { UsageError } from '../../../protocol/errors.ts';
import type { EndpointRequest } from '../../../protocol/methods/tokens.ts';

/** One model, where it is served, and the key that may go there. */
export interface Served {
  url: URL;
  model: string;
  key: string | undefined;
}

/** An address may hold a secret, so no message repeats one that has not been understood. */
function completionsUrl(address: string): URL {
  const url = URL.canParse(address.trim()) ? new URL(address.trim()) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new UsageError(
      "An endpoint's address starts with http:// or https://, such as http://localhost:8000/v1.",
    );
  }
  if (url.username || url.password) {
    throw new UsageError(
      "An endpoint's address may not hold a name or password. Give the key by itself.",
    );
  }
  const path = url.pathname.replace(/\/+$/, '');
  if (path.endsWith('/chat/completions')) {
    throw new UsageError(
      'A chat endpoint cannot score given text. Leave /chat/completions off the address.',
    );
  }
  url.pathname = path.endsWith('/completions') ? path : `${path || '/v1'}/completions`;
  url.hash = '';
  return url;
}

/** The address for messages: without its query, which some services put a key in. */
export function placeOf({ url }: Served): string {
  return url.origin + url.pathname;
}

/** The model, and then the reference model if there is one. Refuses a request that makes no sense. */
export function modelsOf(request: EndpointRequest): Served[] {
  const { model, referenceModel, referenceUrl } = request;
  const url = completionsUrl(request.url);
  const key = request.key?.trim() || undefined;
  if (key && !/^[\x21-\x7e]+$/.test(key))
    throw new UsageError('The key holds a space, a line break or a letter that no key has.');
  if (!model.trim()) throw new UsageError('Name the model, as the endpoint knows it.');
  if (referenceUrl && !referenceModel)
    throw new UsageError('A reference endpoint needs the name of a reference model.');
  if (!referenceModel) return [{ url, model, key }];

  const other = referenceUrl ? completionsUrl(referenceUrl) : url;
  return [
    { url, model, key },
    { url: other, model: referenceModel, key: other.origin === url.origin ? key : undefined },
  ];
}
