import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { workspace } from '../winnow.fixture.ts';
import { checkout, filesUnder, testInstalled, typed } from './installed.fixture.ts';

// What electron-builder itself would load.
const load = createRequire(createRequire(import.meta.url).resolve('app-builder-lib'));
const { getConfig, validateConfiguration } = load('./util/config/config.js');
const { LinuxTargetHelper } = load('./targets/LinuxTargetHelper.js');
const { Arch, build, Platform } = load('electron-builder');
const { FuseV1Options, getCurrentFuseWire } = load('@electron/fuses');
const { SENTINEL, FuseState } = load('@electron/fuses/dist/constants.js');
const asar = load('@electron/asar');

test("the configuration fits electron-builder's schema, which refuses a wrong one", async () => {
  const config = await getConfig(checkout, null, null);
  const validate = (given) => validateConfiguration(given, { isEnabled: false });
  expect(config.productName).toBe('Winnow');
  await validate(config);
  await expect(validate({ ...config, electronFuses: { runsAsNode: false } })).rejects.toThrow();
  await expect(validate({ ...config, nsis: { perMachine: 'always' } })).rejects.toThrow();
});

// electron-builder really runs, but around a stand-in for Electron that holds only its fuses.
describe.runIf(process.platform === 'linux')('the packed app', () => {
  const place = workspace();
  const app = place.path(process.arch === 'x64' ? 'linux-unpacked' : 'linux-arm64-unpacked');
  const engine = join(app, 'resources/engine');
  const archive = join(app, 'resources/app.asar');
  let packager;

  const pack = (arch) =>
    build({
      projectDir: checkout,
      targets: Platform.LINUX.createTarget('dir', Arch[arch]),
      config: {
        electronDist: place.path('electron'),
        directories: { output: place.folder },
        afterPack: (context) => void ({ packager } = context),
      },
    });

  beforeAll(async () => {
    typed('npm run stage', checkout);
    place.write('electron/electron', `${SENTINEL}\x01\x09101100011`);
    await pack(process.arch);
  });
  afterAll(place.remove);

  testInstalled(() => [join(engine, 'node'), join(engine, 'dist/cli/main.js')], { PATH: '' });

  test('the engine can load each of its dependencies', () => {
    const { dependencies } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
    const imports = Object.keys(dependencies)
      .map((name) => (name === 'read-excel-file' ? `${name}/universal` : name))
      .map((name) => `await import('${name}');`);
    const words = ['--input-type=module', '--eval', imports.join('')];
    const { status, stderr } = spawnSync(join(engine, 'node'), words, { cwd: engine, env: {} });
    expect(status, String(stderr)).toBe(0);
  });

  test("the engine has this machine's native files alone, and its licences", () => {
    const files = filesUnder(engine);
    const natives = files.filter((file) => /\.(node|dll|dylib|so[.\d]*)$/.test(file));
    const ours = new RegExp(`/(sharp-(libvips-)?)?linux[/-]${process.arch}/`);
    expect(natives).toHaveLength(4);
    expect(natives.filter((file) => !ours.test(file))).toEqual([]);
    expect(files).toEqual(expect.arrayContaining(['NODE-LICENSE', 'node_modules/zod/LICENSE']));
  });

  test('the shell is whole, and imports only what Electron has', () => {
    expect(asar.listPackage(archive).filter((path) => /\.|LICENSE|modules/.test(path))).toEqual([
      '/LICENSE',
      '/assets/icon.png',
      '/dist/electron/main.js',
      '/dist/electron/preload.cjs',
      '/package.json',
    ]);
    const { main } = JSON.parse(asar.extractFile(archive, 'package.json'));
    const imports = String(asar.extractFile(archive, main)).matchAll(/^import .*"(.+)";$/gm);
    const packages = [...imports].map(([, name]) => name.replace(/^node:.*/, 'node'));
    expect(new Set(packages)).toEqual(new Set(['electron', 'node']));
  });

  test('the fuses are set', async () => {
    const wire = await getCurrentFuseWire(join(app, 'winnow-desktop'));
    const on = Object.keys(wire).filter((fuse) => wire[fuse] === FuseState.ENABLE);
    expect(on.flatMap((fuse) => FuseV1Options[fuse] ?? [])).toEqual([
      'EnableEmbeddedAsarIntegrityValidation',
      'OnlyLoadAppFromAsar',
    ]);
  });

  test('a Linux desktop is told to open projects with it', async () => {
    const desktop = new LinuxTargetHelper(packager);
    const entry = await desktop.computeDesktopEntry(packager.platformSpecificBuildOptions);
    expect(entry).toContain('Exec=/opt/Winnow/winnow-desktop %F\n');
    expect(entry).toContain('MimeType=application/x-winnow-project;');
    expect(readFileSync(await desktop.mimeTypeFiles, 'utf8')).toContain('pattern="*.winnow"');
  });

  test('packing this engine for another processor is refused', async () => {
    await expect(pack(process.arch === 'x64' ? 'arm64' : 'x64')).rejects.toThrow('is staged for');
  });
});
