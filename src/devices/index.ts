export { credentialFor } from './credential.ts';
export {
  anyDevice,
  approvingDevice,
  type Device,
  type EnrolledDevice,
  enrolledDevice,
  lockedDevice,
} from './guards.ts';
export { assertConfirmed, assertVerified, assuranceOf } from './verification.ts';
