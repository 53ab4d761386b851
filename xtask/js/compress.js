// Usage: node compress.js FROM TO NAME...
// Writes TO/NAME.br and TO/NAME.gz for each FROM/NAME, as small as the formats allow.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';

const [from, to, ...names] = process.argv.slice(2);
const params = { [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS };

for (const name of names) {
  const content = readFileSync(join(from, name));
  const path = join(to, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.br`, brotliCompressSync(content, { params }));
  writeFileSync(`${path}.gz`, gzipSync(content, { level: constants.Z_BEST_COMPRESSION }));
}
