// The Worker alone as a process, for a test to kill. Arguments: port, state, token, bundle.
import { readFile } from 'node:fs/promises';
import { startLocalServer } from '../../src/cli/local/server.ts';

const [port, state, adminToken, bundle] = process.argv.slice(2);
const script = await readFile(bundle, 'utf8');
await startLocalServer({ port: Number(port), state, adminToken, script, onLog() {} });
process.on('disconnect', () => process.exit());
process.send('ready');
