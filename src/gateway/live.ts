// Connections that outlast the decision to open them.
const RECHECK_MS = 2000;
const POLICY_VIOLATION = 1008;
const GOING_AWAY = 1001;

export type Check = () => Promise<boolean>;

/** Calls `end` as soon as the check fails or cannot be made. Gives the way to stop checking. */
function supervise(check: Check, end: () => void): () => void {
  const timer = setInterval(async () => {
    if (await check().catch(() => false)) return;
    clearInterval(timer);
    end();
  }, RECHECK_MS);
  return () => clearInterval(timer);
}

function close(socket: WebSocket, code: number, reason = ''): void {
  // 1005, 1006 and 1015 report a close, and may not be sent.
  const sendable = [1005, 1006, 1015].includes(code) ? GOING_AWAY : code;
  if (socket.readyState !== WebSocket.CLOSED) socket.close(sendable, reason);
}

export function relaySocket(origin: WebSocket, headers: Headers, check: Check): Response {
  const { 0: browser, 1: near } = new WebSocketPair();
  function end(code: number, reason?: string): void {
    stop();
    for (const socket of [near, origin]) close(socket, code, reason);
  }
  const stop = supervise(check, () => end(POLICY_VIOLATION, 'Access has ended.'));

  for (const [from, to] of [
    [near, origin],
    [origin, near],
  ] as const) {
    from.binaryType = 'arraybuffer';
    from.accept();
    from.addEventListener('message', ({ data }) => {
      if (to.readyState === WebSocket.OPEN) to.send(data);
    });
    from.addEventListener('close', ({ code, reason }) => end(code, reason));
    from.addEventListener('error', () => end(GOING_AWAY));
  }

  // Each leg has made its own handshake.
  for (const name of ['Accept', 'Extensions']) headers.delete(`Sec-WebSocket-${name}`);
  return new Response(null, { status: 101, webSocket: browser, headers });
}

/** Server-sent events end with access, like a socket. Any other response is left alone. */
export function superviseEvents(response: Response, check: Check): Response {
  const type = response.headers.get('Content-Type') ?? '';
  if (!response.body || !/^text\/event-stream\b/i.test(type)) return response;
  const ending = new AbortController();
  const stop = supervise(check, () => ending.abort());
  const { readable, writable } = new IdentityTransformStream();
  response.body
    .pipeTo(writable, { signal: ending.signal, preventAbort: true })
    .catch(() => writable.close())
    .then(stop, stop);
  return new Response(readable, response);
}
