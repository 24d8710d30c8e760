import { spawnSync } from 'node:child_process';
import { unpackStream } from '../protocol/calls/codec.ts';

/** Speaks to a started server as the window does. */
export function clientOf(server) {
  const { origin, hash } = new URL(server.url);
  const headers = { authorization: `Bearer ${new URLSearchParams(hash.slice(1)).get('token')}` };
  const send = (method, route, body?, signal?) =>
    fetch(`${origin}/api/${route}`, {
      method,
      // A test that waits for a command would not see the server close an idle connection.
      headers: { ...headers, connection: 'close' },
      signal,
      body: body instanceof FormData ? body : JSON.stringify(body),
    });
  const post = (route, body, signal?) => send('POST', route, body, signal);
  /** Throws a refusal's text. */
  const ask = async (method, route, body?) => {
    const response = await send(method, route, body);
    if (!response.ok) throw new Error(await response.text());
    return response.status === 204 ? undefined : response.json();
  };
  const replies = async (id, name, body, signal?) =>
    unpackStream((await post(`datasets/${id}/${name}`, body, signal)).body);
  const call = async (...given) => {
    let last;
    for await (last of await replies(...given));
    return last;
  };
  /** Throws an error's message. */
  const resultOf = async (id, name, body = {}) => {
    const last = await call(id, name, body);
    if (last?.type !== 'result') throw new Error(last?.error?.message ?? 'No answer came.');
    return last.result;
  };
  const workers = () =>
    spawnSync('pgrep', ['-P', String(server.child.pid)], { encoding: 'utf8' })
      .stdout.split('\n')
      .filter(Boolean)
      .map(Number);
  const current = () => ask('GET', 'datasets/current');
  return { server, origin, headers, post, ask, current, replies, call, resultOf, workers };
}
