import type { EnrolledDevice } from '../devices/index.ts';
import { accountObject, type Env } from '../platform/env.ts';
import { Failure } from '../platform/failure.ts';
import type { PersonalData } from '../platform/personal-data.ts';
import { sealer } from '../platform/sealing.ts';
import type { DeviceParameters } from '../protocol/device-parameters.ts';

export interface Registered {
  /** Sealed in, so that a row moved to another device does not open there. */
  device: string;
  parameters: DeviceParameters;
  staticId: string;
}

export const registrations = sealer<Registered>('device-parameters');

export async function registeredFor(env: Env, device: EnrolledDevice): Promise<Registered> {
  const sealed = await accountObject(env, device.account).transactions.parameters(device.id);
  const registered = await registrations.open(env, sealed ?? '');
  if (registered?.device === device.id) return registered;
  throw new Failure(409, 'parameters_missing', "Register this device's parameters first.");
}

export const deviceParameterData: PersonalData = {
  name: 'deviceParameters',
  async export(env, account) {
    const { devices, transactions } = accountObject(env, account);
    const opened = (await devices.list()).map(async ({ id }) => {
      const registered = await registrations.open(env, (await transactions.parameters(id)) ?? '');
      // The values would let a stolen key, which can ask for an export, pass as its device.
      const { profile, values = {} } = registered?.parameters ?? {};
      return { device: id, profile, names: Object.keys(values) };
    });
    return Promise.all(opened);
  },
  // They are in the Account object, and go with it.
  erase: async () => {},
};
