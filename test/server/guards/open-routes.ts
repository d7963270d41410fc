/** Every route that has no guard, with the reason that it needs none. Review each addition. */
export const OPEN_ROUTES = {
  'It is the same for everybody': [
    'GET /',
    'GET /health',
    'GET /jwks',
    'GET /receipts/keys',
    'GET /.well-known/openid-configuration',
    'GET /.well-known/oauth-authorization-server',
    'GET /openapi.json',
    'GET /openapi/:file',
    'GET /logos/:id',
    'GET /app',
    'GET /app/',
    'GET /app/service-worker.js',
  ],
  'It shows the sign-in page to a browser that has no session': [
    'GET /authorize',
    'POST /authorize',
    'GET /account',
    'GET /console',
    'GET /device',
  ],
  "It acts only on a sealed ticket, and on the browser's own session": [
    'GET /authorize/retry',
    'GET /authorize/leave',
    'POST /authorize/consent',
    'GET /logout',
    'POST /logout',
    'POST /logout/confirm',
  ],
  "Its body is the credential, as the protocol's own text lays down": ['POST /qrlogin'],
};
