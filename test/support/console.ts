import { UserAgent } from './user-agent.ts';

/** A browser that has signed in to one of Scangate's own pages by QR code. */
export async function enter(server, phone, path) {
  const agent = new UserAgent();
  const signIn = await agent.open(server.issuer + path);
  await phone.confirm(await phone.scan(signIn.qr));
  const page = await signIn.collect();
  const call = (method, address, body, headers) =>
    agent.fetch(server.issuer + address, { method, headers, body: JSON.stringify(body) });
  return { agent, page, call };
}

/** An admin, with a browser that is in the console. */
export async function addAdmin(server) {
  const person = await server.addPerson();
  await server.admin('PUT', `/api/v1/admin/people/${person.id}/roles/admin`);
  return { ...person, ...(await enter(server, person.phone, '/console')) };
}
