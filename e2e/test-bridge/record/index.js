// Records what the real framework says into bridge-protocol's fixtures: `node e2e/test-bridge/record/index.js`.
import { writeFileSync } from 'node:fs';

import { startBridges } from '../../support/test-bridge.js';
import { recordChat } from './chat.js';
import { recordProvisioning } from './provisioning.js';

function save(name, lines) {
  const file = new URL(`../../../bridge-protocol/tests/fixtures/${name}`, import.meta.url);
  writeFileSync(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  console.log(`${name}: ${lines.length} lines`);
}

const world = await startBridges({ testnet: {}, small: { flows: ['qr'], contacts: false, maxLogins: 1 } });
try {
  const guest = await world.homeserver.register('guest');
  save('provisioning.jsonl', await recordProvisioning(world, guest));
  save('bridgev2-live.jsonl', await recordChat(world, guest));
} finally {
  await world.stop();
}
