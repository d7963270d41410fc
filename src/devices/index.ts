export { credentialFor } from './credential.ts';
export {
  anyDevice,
  approvingDevice,
  type Device,
  type EnrolledDevice,
  enrolledDevice,
} from './guards.ts';
