// The script behind `cargo xtask bench`. docs/performance.md explains the method.
// Usage: node main.js OUR_WIDGET_DIR [BASELINE_DIR]
import { cpus, loadavg } from 'node:os';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../support/browsers.js';
import { serveStockHost } from '../support/stock-host.js';
import { coldOpen, flood, idleTimers, memory, qrLayout, reopen } from './measures.js';
import { serveSubject } from './subject.js';

const roots = process.argv.slice(2);

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

function print(title, ...cells) {
  console.log((title.padEnd(42) + cells.map((cell) => String(cell).padStart(12)).join('')).trimEnd());
}

/** One row: our median, and with a baseline its median, the ratio, and what that must not exceed. */
function compare(title, samples, format, limit) {
  const [ours, theirs] = samples.map(median);
  if (theirs === undefined) return print(title, format(ours));
  const ratio = ours / theirs;
  const verdict = limit ? [`${limit}x`, ratio <= limit ? 'met' : 'MISSED'] : [];
  print(title, format(ours), format(theirs), theirs ? `${ratio.toFixed(2)}x` : '', ...verdict);
}

const browser = await chromium.launch(chromiumOptions());
const host = await serveStockHost();
const subjects = [];

/** Samples the subjects in turns, so that whatever else the machine does weighs on both. */
async function inTurns(measure, rounds) {
  const samples = subjects.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, subject] of subjects.entries()) samples[index].push(await measure(subject));
  }
  return samples;
}

const field = (samples, name) => samples.map((list) => list.map((sample) => sample[name]));

try {
  console.log(`Chromium ${browser.version()}; ${cpus().length} x ${cpus()[0].model}; load ${loadavg()[0].toFixed(1)}\n`);
  for (const root of roots) subjects.push(await serveSubject(browser, `${host.url}/`, root));

  print('Medians', 'ours', ...(roots[1] ? ['baseline', 'ratio', 'target'] : []));
  compare('Cached reopen until a status shows', await inTurns(reopen, 21), ms, 0.8);
  compare('QR event until the code is laid out', await inTurns(qrLayout, 15), ms, 0.5);
  compare('1,000 notices until all are acknowledged', await inTurns(flood, 5), ms, 0.5);
  compare('Download after brotli', subjects.map(({ bytes }) => [bytes]), kB);

  const cold = await inTurns(coldOpen, 5);
  compare('Slow cold open: first paint', field(cold, 'untilPaint'), ms);
  compare('Slow cold open: until a status shows', field(cold, 'untilStatus'), ms);
  compare('Slow cold open: layout shift', field(cold, 'shift'), (score) => score.toFixed(3));

  const idle = await inTurns(idleTimers, 1);
  print('Idle: timers fired in 5 s', ...field(idle, 'fired'));
  print('Idle: timers still set', ...field(idle, 'pending'));

  const held = await memory(subjects[0]);
  print('\nOurs, after so many events'.padEnd(43), '10,000', '100,000');
  print('WebAssembly memory', ...held.map(({ wasm }) => kB(wasm)));
  print("JavaScript heap, with the host's", ...held.map(({ heap }) => kB(heap)));
  print('DOM nodes', ...held.map(({ nodes }) => nodes));
} finally {
  await browser.close();
  await Promise.all([host, ...subjects].map((server) => server.stop()));
}
