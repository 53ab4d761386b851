// The crates that others depend on, used from outside the checkout.
import { execFile } from 'node:child_process';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { ROOT } from '../support/site.js';
import { test as base, expect } from '../support/test.js';

const test = base.extend({
  scratch: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), 'vojo-scratch-'));
    await use(folder);
    await rm(folder, { recursive: true });
  },
});

function run(cwd, line, ...more) {
  const [program, ...args] = line.split(' ');
  return promisify(execFile)(program, [...args, ...more], { cwd });
}

test('the three libraries pass cargo package', async ({ scratch }) => {
  test.slow();
  const crates = ['widget-api', 'bridge-protocol', 'host-driver'];
  const packages = crates.map((name) => `--package=${name}`);
  // In a target folder used before, cargo would verify host-driver against that run's widget-api.
  const { stderr } = await run(ROOT, 'cargo package --allow-dirty --target-dir', scratch, ...packages);
  for (const name of crates) expect(stderr).toContain(`Verifying ${name} `);
});

test('a new project builds the example widget with widget-api from git', async ({ scratch }) => {
  test.slow();
  const commit = (await run(ROOT, 'git rev-parse HEAD')).stdout.trim();
  await cp(join(ROOT, 'widget-api/examples/hello'), scratch, { recursive: true });
  const manifest = (await readFile(join(scratch, 'Cargo.toml'), 'utf8'))
    .replace('"hello-widget"', '"scratch-widget"')
    .replace('path = "../.."', `git = "${pathToFileURL(ROOT)}", rev = "${commit}"`);
  // With the same versions and profile, the other dependencies are already built.
  await writeFile(join(scratch, 'Cargo.toml'), `${manifest}\n[profile.dev]\ndebug = false\n`);
  await cp(join(ROOT, 'Cargo.lock'), join(scratch, 'Cargo.lock'));

  const { stdout } = await run(scratch, 'cargo build --target wasm32-unknown-unknown --message-format json');
  expect(stdout).toContain(`rev=${commit}`);
  const module = stdout.match(/"executable":"([^"]+scratch-widget\.wasm)"/)[1];
  expect(WebAssembly.validate(await readFile(module))).toBe(true);
});
