import { afterEach, expect, test } from 'vitest';
import { PICTURE } from '../../support/documents.ts';
import { addPartner } from '../../support/partner.ts';
import { useServer } from '../../support/server.ts';
import { addHolder } from '../../support/wallet.ts';

const server = useServer();
afterEach(() => server.fail());

const unavailable = (store) => ({
  status: 503,
  code: 'temporarily_unavailable',
  message: expect.stringContaining(store),
});

test('while KV fails, partners get a 503, and a waiting code is still good afterwards', async () => {
  const partner = await addPartner(server);
  const { answer, redeem } = await partner.authorize((await server.addPerson()).phone);
  await server.fail('REGISTRY');
  await server.advanceClock(6);

  const { page } = await partner.begin();
  expect([page.response.status, page.response.headers.get('Retry-After')]).toEqual([503, '2']);
  expect(page.html).toContain('Storage (KV) is unavailable');
  await expect(redeem(answer)).rejects.toMatchObject({ cause: { status: 503 } });
  await expect(addPartner(server)).rejects.toMatchObject(unavailable('KV'));

  await server.fail();
  expect((await redeem(answer)).access_token).toBeDefined();
});

test.each(['Operation', 'Account'])(
  'while %s objects fail, each step gets a 503, and works when it is repeated',
  async (name) => {
    const partner = await addPartner(server);
    const { id, phone } = await server.addPerson();
    const { page, redeem } = await partner.begin();

    async function duringOutage(step) {
      await server.fail(name);
      await server.evict(name, name === 'Account' ? { name: id } : { id: page.operationId });
      const outcome = await step().catch((error) => error);
      expect(outcome.response?.status ?? outcome.status ?? outcome.cause?.status).toBe(503);
      await server.fail();
      return step();
    }

    const scanned = await duringOutage(() => phone.scan(page.qr));
    await duringOutage(() => phone.confirm(scanned));
    const { location } = await duringOutage(() => page.collect());
    expect((await duringOutage(() => redeem(location))).access_token).toBeDefined();
  },
);

test('while the keyring fails, health says so, and then recovers', async () => {
  await server.fetch('/health');
  await server.fail('Keyring');
  await server.evict('Keyring', { name: 'deployment' }).catch(() => {});
  await server.advanceClock(120);
  expect((await server.fetch('/health')).status).toBe(503);
  await server.fail();
  expect((await server.fetch('/health')).status).toBe(200);
});

test('while R2 fails, documents get a 503 and sign-in goes on', async () => {
  const { wallet, phone } = await addHolder(server);
  const add = () => wallet.add(PICTURE, { name: 'scan.png', type: 'other' });
  const { id } = await add();
  const download = () => phone.fetch('GET', `/api/v1/phone/documents/${id}/file`);

  await server.fail('DOCUMENTS');
  await expect(add()).rejects.toMatchObject(unavailable('R2'));
  expect((await download()).status).toBe(503);
  expect((await (await addPartner(server)).signIn(phone)).id_token).toBeDefined();

  await server.fail();
  expect(Buffer.compare(await (await download()).bytes(), PICTURE)).toBe(0);
  expect((await add()).id).not.toBe(id);
});
