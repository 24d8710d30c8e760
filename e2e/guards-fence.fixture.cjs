// Preloaded into a Node process, this notes and refuses every connection, datagram and look-up
// that it begins. The engine only listens, so not even loopback is let through.
const dgram = process.getBuiltinModule('node:dgram');
const dns = process.getBuiltinModule('node:dns');
const { appendFileSync } = process.getBuiltinModule('node:fs');
const { syncBuiltinESMExports } = process.getBuiltinModule('node:module');
const net = process.getBuiltinModule('node:net');
const { basename } = process.getBuiltinModule('node:path');
const { isMainThread } = process.getBuiltinModule('node:worker_threads');

const note = (line) => appendFileSync(process.env.FENCE_LOG, `${line}\n`);

function refusal(attempt) {
  note(`blocked ${attempt}`);
  return new Error(`The fence blocked ${attempt}.`);
}

net.Socket.prototype.connect = function (...given) {
  const [target] = given.flat();
  const error = refusal(`connect ${target.path ?? target.port ?? target}`);
  process.nextTick(() => this.destroy(error));
  return Object.assign(this, { connecting: true });
};

for (const name of ['connect', 'send']) {
  dgram.Socket.prototype[name] = () => {
    throw refusal(`datagram ${name}`);
  };
}

for (const owner of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype]) {
  for (const name of Object.getOwnPropertyNames(owner)) {
    if (!/^(lookup|resolve|reverse)/.test(name)) continue;
    const original = owner[name];
    owner[name] = (host, ...rest) => {
      // Listening passes its address through here, and an address asks nothing of anyone.
      if (name === 'lookup' && net.isIP(host)) return original(host, ...rest);
      throw refusal(`${name} ${host}`);
    };
  }
}

syncBuiltinESMExports();
note(`watching ${isMainThread ? basename(process.argv[1] ?? 'script') : 'thread'}`);
