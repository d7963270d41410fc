// A partner's own test, with a real Scangate and no browser. Run it with `node --test`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as oidc from 'openid-client';
import { startScangate } from 'scangate/testing';

const redirect_uri = 'http://localhost:3000/callback';

test('a person signs in', async (context) => {
  const scangate = await startScangate();
  context.after(scangate.stop);
  const partner = await scangate.addPartner({ redirect_uris: [redirect_uri] });
  const person = await scangate.addPerson({ login: 'tester', email: 'tester@example.com' });

  const config = await oidc.discovery(
    new URL(scangate.issuer),
    partner.client_id,
    partner.client_secret,
    undefined,
    { execute: [oidc.allowInsecureRequests] },
  );
  const request = oidc.buildAuthorizationUrl(config, { redirect_uri, scope: 'openid email' });
  const tokens = await oidc.authorizationCodeGrant(config, await person.signIn(request));

  assert.equal(tokens.claims().email, 'tester@example.com');
});
