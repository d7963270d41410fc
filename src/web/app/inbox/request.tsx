import type { VNode } from 'preact';
import { Outcome } from '../../ui/components.tsx';
import { explain } from '../../ui/errors.ts';
import { useLoaded } from '../../ui/hooks.ts';
import { OperationScreen } from '../operation/operation.tsx';
import type { ScreenProps } from '../screen.ts';
import { REFUSALS, TEXT } from '../text.ts';

const close = (): void => location.replace('#/');

/** Opens a request from the inbox or from a push message. */
export function RequestScreen({ id, ...props }: ScreenProps & { id: string }): VNode {
  const { value, error } = useLoaded(() => props.phone.claim(id), [id]);

  if (value) return <OperationScreen {...props} claimed={value} close={close} />;
  if (!error) return <p role="status">{TEXT.wait}</p>;
  return (
    <Outcome mark="neutral" title={TEXT.failed} note={explain(error, REFUSALS)}>
      <button type="button" onClick={close}>
        {TEXT.done}
      </button>
    </Outcome>
  );
}
