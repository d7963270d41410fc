import type { Environment } from './environment.ts';
import { Failure } from './failure.ts';
import { logError } from './log.ts';
import { publicTargetFault } from './public-target.ts';

export const environment: Environment = {
  async deliver(env, { to, subject, text }) {
    if (!env.EMAIL || !env.EMAIL_FROM) {
      throw new Failure(503, 'delivery_failed', 'Email needs the EMAIL binding and EMAIL_FROM.');
    }
    try {
      await env.EMAIL.send({ from: env.EMAIL_FROM, to, subject, text });
    } catch (error) {
      logError('email_failed', error instanceof Error ? error.name : 'unknown');
      throw new Failure(502, 'delivery_failed', 'The email could not be sent.');
    }
  },

  targetFault: publicTargetFault,

  locate(request) {
    const { city, country } = (request.cf ?? {}) as Partial<IncomingRequestCfProperties>;
    return { ip: request.headers.get('CF-Connecting-IP') ?? 'unknown', city, country };
  },
};
