// The least that a QR sign-in can cost on this runtime: one object, one socket, the same four
// updates and one RS256 token, over the same six requests. It checks nothing.
import { DurableObject } from 'cloudflare:workers';
import { generateKeyPair, SignJWT } from 'jose';

interface Env {
  OPERATION: DurableObjectNamespace<Operation>;
}

export class Operation extends DurableObject<Env> {
  async begin(): Promise<void> {
    this.update('new');
    await this.ctx.storage.setAlarm(Date.now() + 300_000);
  }

  update(status: string): void {
    this.ctx.storage.kv.put('status', status);
    for (const socket of this.ctx.getWebSockets()) socket.send(JSON.stringify({ status }));
  }

  override fetch(): Response {
    const { 0: client, 1: server } = new WebSocketPair();
    this.ctx.acceptWebSocket(server);
    server.send(JSON.stringify({ status: this.ctx.storage.kv.get('status') }));
    return new Response(null, { status: 101, webSocket: client });
  }

  override webSocketClose(): void {}

  override alarm(): Promise<void> {
    return this.ctx.storage.deleteAll();
  }
}

let key: CryptoKey | undefined;

export default {
  async fetch(request, env) {
    const [, step = '', id = ''] = new URL(request.url).pathname.split('/');
    if (step === 'begin') {
      const fresh = env.OPERATION.newUniqueId();
      await env.OPERATION.get(fresh).begin();
      return new Response(fresh.toString());
    }
    if (step === 'token') {
      key ??= (await generateKeyPair('RS256')).privateKey;
      return new Response(
        await new SignJWT({ sub: id }).setProtectedHeader({ alg: 'RS256' }).sign(key),
      );
    }
    const operation = env.OPERATION.get(env.OPERATION.idFromString(id));
    if (step === 'socket') return operation.fetch(request);
    await operation.update(step);
    return new Response(step);
  },
} satisfies ExportedHandler<Env>;
