import { readFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { clientOf } from './served.fixture.ts';
import { animalsCsv, workspace } from './winnow.fixture.ts';

/** A folder of the test's own, holding data/animals.csv. */
export function animalsPlace() {
  const place = workspace();
  onTestFinished(place.remove);
  place.write('data/animals.csv', animalsCsv(120));
  return place;
}

/** A client whose calls go to whichever dataset is open. */
function projectClient(server) {
  onTestFinished(server.stop);
  const client = clientOf(server);
  const id = async () => (await client.current()).id;
  const open = async ({ id: draft, options }) => client.resultOf(draft, 'open', options);
  return {
    ...client,
    open,
    onOpen: async (name, body?) => client.resultOf(await id(), name, body),
    edit: async (edit) => client.resultOf(await id(), 'edit', { step: { edit } }),
    project: async () => client.ask('GET', `projects/${await id()}`),
    change: async (change) => client.ask('PATCH', `projects/${await id()}`, change),
    saveAs: async (path, replace?) =>
      client.ask('POST', `projects/${await id()}/save-as`, { path, replace }),
    close: async () => client.ask('DELETE', `datasets/${await id()}`),
    recent: () => client.ask('GET', 'projects'),
    /** The summary, or the troubles that stand in its way. */
    async reopen(path, more = {}) {
      const { handle, troubles } = await client.ask('POST', 'projects/open', { path, ...more });
      return handle ? open(handle) : { troubles };
    },
  };
}

export const serve = async (place, ...words) =>
  projectClient(await place.start('serve', '--no-open', '--threads', '1', ...words));

export const relabel = (row, label) => ({ relabel: [{ rows: [row], label, origin: 'curator' }] });

export const labelOf = ({ classes, labels }, row) => classes[labels[row]].name;

export const textOf = (path) => readFileSync(path, 'utf8');
