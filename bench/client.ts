// The load generator shares two cores with the server, so it uses Node's leanest client.
import { Agent, type IncomingHttpHeaders, request } from 'node:http';
import WebSocket from 'ws';

const TIMEOUT = 20_000;
const agent = new Agent({ keepAlive: true });

export interface Answer {
  headers: IncomingHttpHeaders;
  text: string;
}

/** Sends a request: a POST when it has a body. A status of 400 or more is thrown. */
export function call(
  url: string,
  headers: Record<string, string> = {},
  body?: string,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const method = body === undefined ? 'GET' : 'POST';
    const options = { agent, method, headers, family: 4, timeout: TIMEOUT };
    const sent = request(url, options, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk) => {
        text += chunk;
      });
      response.on('end', () => {
        if ((response.statusCode ?? 500) < 400) resolve({ headers: response.headers, text });
        else reject(new Error(`${response.statusCode} from ${url}: ${text.slice(0, 200)}`));
      });
    });
    sent.on('timeout', () => sent.destroy(new Error(`No answer from ${url}`)));
    sent.on('error', reject).end(body);
  });
}

export const closeConnections = (): void => agent.destroy();

/** A browser's socket. */
export class Watcher {
  readonly #socket: WebSocket;
  readonly #arrivals = new Map<string, PromiseWithResolvers<number>>();

  constructor(url: string, headers: Record<string, string> = {}) {
    this.#socket = new WebSocket(url, { headers, family: 4, perMessageDeflate: false });
    this.#socket.on('message', (data) => {
      this.#arrival(JSON.parse(String(data)).status).resolve(performance.now());
    });
    // A lost socket shows as a status that never arrives.
    this.#socket.on('error', () => {});
  }

  /** The moment at which this status arrived. */
  async heard(status: string): Promise<number> {
    const arrival = this.#arrival(status);
    const timer = setTimeout(() => arrival.reject(new Error(`No push of ${status}`)), TIMEOUT);
    return arrival.promise.finally(() => clearTimeout(timer));
  }

  close(): void {
    this.#socket.close();
  }

  #arrival(status: string): PromiseWithResolvers<number> {
    const arrival = this.#arrivals.get(status) ?? Promise.withResolvers<number>();
    this.#arrivals.set(status, arrival);
    return arrival;
  }
}
