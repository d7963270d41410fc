import { execFile } from 'node:child_process';

/** Runs the real command against a test server, with its `environment` if it has one. */
export function scangate(server, ...args) {
  const env = { ...process.env, SCANGATE_URL: server.issuer, SCANGATE_STATE: server.state };
  delete env.SCANGATE_ADMIN_TOKEN;
  Object.assign(env, server.environment);
  let said = '';
  const result = new Promise((resolve) => {
    execFile(process.execPath, ['bin/scangate.js', ...args], { env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ).stderr.on('data', (text) => {
      said += text;
    });
  });
  // For a command that asks for something while it runs.
  return Object.assign(result, { stderr: () => said });
}

/** Runs a command that should succeed, and gives its JSON. */
export async function scangateJson(server, ...args) {
  const { code, stdout, stderr } = await scangate(server, ...args, '--json');
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
