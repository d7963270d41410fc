import { Failure } from '../platform/failure.ts';
import { SIGNATURE_FAULTS, type Verification } from '../protocol/signatures.ts';

/** Throws unless every signature holds, the seal comes last, and the holder is among the signers. */
export function assertAuthentic(type: string, found: Verification, holder: string): void {
  const failing = found.signatures.find(({ holds }) => !holds);
  if (failing || !found.sealed) {
    const cause = failing?.fault ? SIGNATURE_FAULTS[failing.fault] : 'the seal is missing';
    throw new Failure(422, 'signature_invalid', `A signature on the ${type} fails: ${cause}.`);
  }
  if (!found.signatures.some((each) => each.role === 'person' && each.holder === holder)) {
    throw new Failure(422, 'signer_mismatch', `The ${type} was not signed by the presenter.`);
  }
}
