#!/usr/bin/env node
// Starts the command on Node 24, which Miniflare needs and which runs TypeScript as it is.
import './install.js';
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const main = new URL('../src/cli/main.ts', import.meta.url);

if (Number.parseInt(process.versions.node, 10) >= 24) {
  await import(main);
} else {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve('node/package.json');
  const node = join(dirname(manifest), require(manifest).bin.node);
  const child = spawn(node, [fileURLToPath(main), ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('exit', (code) => process.exit(code ?? 1));
}
