export { type Link, parseLink } from '../protocol/links.ts';
export type { Prompt } from '../protocol/operation.ts';
export { ScangateError } from './error.ts';
export { type Challenge, type ClaimedOperation, type ConfirmOptions, Phone } from './phone.ts';
export { QrLoginApp, readQrLogin } from './qrlogin.ts';
export { memoryStore, type PhoneState, type PhoneStore } from './store.ts';
