// The Worker alone as a process, for a test to kill. Arguments: port, state folder, admin token.
import { startLocalServer } from '../../src/cli/local/server.ts';

const [port, state, adminToken] = process.argv.slice(2);
await startLocalServer({ port: Number(port), state, adminToken, onLog() {} });
process.on('disconnect', () => process.exit());
process.send('ready');
