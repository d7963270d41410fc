import * as oidc from 'openid-client';
import { UserAgent } from './user-agent.ts';

/** Nothing listens here: tests read the redirect instead of following it. */
export const REDIRECT_URI = 'http://127.0.0.1:9/callback';

/** A registered partner that speaks through openid-client. */
export async function addPartner(server, metadata = {}, authentication = undefined) {
  const registration = await server.admin('POST', '/register', {
    client_name: 'Test Partner',
    redirect_uris: [REDIRECT_URI],
    ...metadata,
  });
  return partnerOf(server, registration, authentication);
}

/** A partner that the server already knows. */
export async function partnerOf(server, registration, authentication = undefined) {
  const { client_id: id, client_secret: secret } = registration;
  const config = await oidc.discovery(
    new URL(server.issuer),
    id,
    registration,
    authentication ?? (secret ? oidc.ClientSecretBasic(secret) : oidc.None()),
    { execute: [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks] },
  );

  /** An authorization request, with the checks for its answer. An undefined value is left out. */
  async function request(overrides = {}) {
    const verifier = oidc.randomPKCECodeVerifier();
    const all = {
      redirect_uri: registration.redirect_uris[0],
      scope: 'openid',
      state: oidc.randomState(),
      nonce: oidc.randomNonce(),
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      ...overrides,
    };
    const params = Object.fromEntries(
      Object.entries(all).filter(([, value]) => value !== undefined),
    );
    const checks = {
      expectedState: params.state,
      expectedNonce: params.scope?.includes('openid') ? params.nonce : undefined,
      pkceCodeVerifier: params.code_challenge && verifier,
    };
    return {
      params,
      checks,
      url: oidc.buildAuthorizationUrl(config, params),
      redeem: (answer, ...rest) => oidc.authorizationCodeGrant(config, answer, checks, ...rest),
    };
  }

  /** Opens the authorization endpoint in a browser. */
  async function begin(params, agent = new UserAgent()) {
    const asked = await request(params);
    return { ...asked, agent, page: await agent.open(asked.url) };
  }

  /** Goes as far as the code: `answer` is the URL that the browser returns with. */
  async function authorize(phone, params, agent, confirmation) {
    const begun = await begin(params, agent);
    const operation = await phone.confirm(await phone.scan(begun.page.qr), confirmation);
    return { ...begun, operation, answer: (await begun.page.collect()).location };
  }

  /** A whole sign-in by QR code. Gives the tokens. */
  async function signIn(...parameters) {
    const { redeem, answer } = await authorize(...parameters);
    return redeem(answer);
  }

  /** Posts a form to an endpoint as this partner, with no library in between. */
  async function post(path, form, headers = {}) {
    const credentials = secret ? { client_id: id, client_secret: secret } : { client_id: id };
    const body = new URLSearchParams({ ...credentials, ...form });
    const response = await server.fetch(path, { method: 'POST', body, headers });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
  }

  return { id, secret, registration, config, request, begin, authorize, signIn, post };
}
