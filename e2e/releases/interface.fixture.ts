/**
 * What a built Winnow offers, as lines that a later release must still give. To record a release:
 * npx tsx e2e/releases/interface.fixture.ts CHECKOUT/dist > e2e/releases/VERSION/interface.txt
 */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { z } from 'zod';

/** Those that the library's manual lists; the class has others, for the commands. */
const PUBLIC_MEMBERS = /^\| `(\w+)(?:\(.*?\))?` +\|/gm;

function flagsIn(help, command) {
  const options = help.replace(/\n {10,}/g, ' ').matchAll(/^ {2}(-\S.*?) {2,}(.*)$/gm);
  return [...options].flatMap(([, spelling, description]) => {
    const value = /[<[]/.test(spelling) ? ' VALUE' : '';
    const choices = /choices: ([^)]*)/.exec(description)?.[1].match(/"[^"]*"/g) ?? [];
    return spelling
      .match(/(?<=^| )-[\w-]+/g)
      .flatMap((flag) => [value, ...choices.map((each) => ` ${each}`)].map((own) => flag + own))
      .map((use) => `flag: ${command} ${use}`);
  });
}

function commandLines(run) {
  const help = run('--help');
  const commands = [...help.split('Commands:')[1].matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name);
  return [
    ...flagsIn(help, 'winnow'),
    ...commands.flatMap((name) => [`command: ${name}`, ...flagsIn(run(name, '--help'), name)]),
  ];
}

function methodLines(run) {
  const methods = JSON.parse(run('methods', '--json'));
  return methods
    .flatMap((method) => [method, ...(method.modes ?? [])])
    .flatMap(({ kind, id, parameters }) => [
      `method: ${kind} ${id}`,
      ...Object.entries(parameters).flatMap(([name, { type, choices = [] }]) =>
        [type, ...choices.map((choice) => `"${choice}"`)].map(
          (fact) => `parameter: ${kind} ${id}.${name} ${fact}`,
        ),
      ),
    ]);
}

/** Each type and value that a JSON Schema accepts, and each field that may be left out. */
function accepted(schema, path, isOption = false) {
  // The only field of one of several forms is what chooses that form, and no demand on the others.
  const need = isOption && schema.required?.length === 1 ? 'chooses a form' : 'required';
  const values = schema.enum ?? ('const' in schema ? [schema.const] : undefined);
  const own = values?.map((value) => JSON.stringify(value)) ?? (schema.type ? [schema.type] : []);
  return [
    ...own.map((fact) => `${path} ${fact}`),
    ...(schema.anyOf ?? schema.oneOf ?? []).flatMap((option, _, options) =>
      accepted(
        option,
        path,
        options.filter(({ properties, anyOf }) => properties ?? anyOf).length > 1,
      ),
    ),
    ...(schema.items ? accepted(schema.items, `${path}[]`) : []),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, field]) => [
      `${path}.${name} ${schema.required?.includes(name) ? need : 'optional'}`,
      ...accepted(field, `${path}.${name}`),
    ]),
  ];
}

async function callLines(load) {
  const { operations } = await load('worker/operations/table.js');
  return Object.entries(operations).flatMap(([name, { request }]) =>
    accepted(z.toJSONSchema(request, { io: 'input', unrepresentable: 'any' }), `call: ${name}`),
  );
}

async function libraryLines(load, dist) {
  const declarations = readFileSync(join(dist, 'worker/index.d.ts'), 'utf8');
  const types = [...declarations.matchAll(/export type \{(.*?)\}/g)].flatMap(([, names]) =>
    names.match(/\w+/g),
  );
  const { Curation } = await load('worker/curation.js');
  const manual = readFileSync(join(dist, '../docs/library.md'), 'utf8');
  const members = [...manual.matchAll(PUBLIC_MEMBERS)].map(([, name]) => name);
  return [
    ...Object.keys(await load('worker/index.js')).map((name) => `export: ${name}`),
    ...types.map((name) => `type: ${name}`),
    ...members.filter((name) => name in Curation.prototype).map((name) => `member: ${name}`),
  ];
}

export async function interfaceOf(dist) {
  const run = (...words) =>
    execFileSync(process.execPath, [join(dist, 'cli/main.js'), ...words], { encoding: 'utf8' });
  const load = (path) => import(pathToFileURL(join(dist, path)).href);
  const lines = [
    ...commandLines(run),
    ...methodLines(run),
    ...(await callLines(load)),
    ...(await libraryLines(load, dist)),
  ];
  return [...new Set(lines)].sort();
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  console.log((await interfaceOf(resolve(process.argv[2]))).join('\n'));
