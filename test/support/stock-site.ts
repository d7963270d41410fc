import { randomUUID } from 'node:crypto';
import { beforeAll } from 'vitest';
import { qrText } from './browser.ts';
import { freePort } from './ports.ts';
import { useProgram } from './program.ts';

/**
 * Someone else's program, registered as a partner and serving on a free loopback port.
 * `metadata` is given the site's URL; `command` is given its port, and returns what to run.
 */
export function useStockSite(server, { metadata, command }) {
  const site = {};
  const program = useProgram();

  beforeAll(async () => {
    const port = await freePort();
    site.url = `http://127.0.0.1:${port}`;
    const partner = await server.admin('POST', '/register', metadata(site.url));
    const env = {
      SCANGATE_URL: server.issuer,
      SITE_URL: site.url,
      CLIENT_ID: partner.client_id,
      CLIENT_SECRET: partner.client_secret,
      SESSION_SECRET: randomUUID(),
    };
    await program.start(await command(port), site.url, env);
  });
  return site;
}

/** Opens an address that leads to the sign-in page, approves, and gives the site's last answer. */
export async function signInAt(page, url, phone) {
  await page.goto(url);
  const operation = await phone.scan(await qrText(page));
  const { origin } = new URL(url);
  const isLanding = (response) =>
    response.request().isNavigationRequest() && response.url().startsWith(origin) && response.ok();
  const [landing] = await Promise.all([page.waitForResponse(isLanding), phone.confirm(operation)]);
  // The sign-in page can have the site's own address, so the URL does not show that it has gone.
  await page.locator('[data-operation]').waitFor({ state: 'detached' });
  await page.waitForURL(`${origin}/**`);
  return landing;
}
