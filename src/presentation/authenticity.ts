import { Failure } from '../platform/failure.ts';
import { type Identity, signerName } from '../protocol/identity.ts';
import { SIGNATURE_FAULTS, type Verification } from '../protocol/signatures.ts';

export interface Presenter extends Pick<Identity, 'name' | 'method'> {
  /** How certificates name their account. */
  holder: string;
}

/** Throws unless every signature holds, the seal comes last, and the presenter is among the signers. */
export function assertAuthentic(type: string, found: Verification, presenter: Presenter): void {
  const failing = found.signatures.find(({ holds }) => !holds);
  if (failing || !found.sealed) {
    const cause = failing?.fault ? SIGNATURE_FAULTS[failing.fault] : 'the seal is missing';
    throw new Failure(422, 'signature_invalid', `A signature on the ${type} fails: ${cause}.`);
  }
  // The account is not enough: once enrolled with another face, it would lend its documents.
  const names = [signerName(presenter), signerName({ ...presenter, method: 'self' })];
  const signed = found.signatures.some(
    ({ role, holder, name }) =>
      role === 'person' && holder === presenter.holder && names.includes(name),
  );
  if (signed) return;
  const fault = `The ${type} was not signed by the presenter, as they are now enrolled.`;
  throw new Failure(422, 'signer_mismatch', fault);
}
