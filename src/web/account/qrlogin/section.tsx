import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type IssuedCode, type SecretView, usesOtp } from '../../../protocol/qrlogin/index.ts';
import type { Api } from '../../ui/api.ts';
import { Check, Field, Form, Problem, Title } from '../../ui/components.tsx';
import { useAction, useLoaded } from '../../ui/hooks.ts';
import { locale } from '../../ui/locale.ts';
import type { Section } from '../../ui/shell.tsx';
import { Issued } from './issued.tsx';
import { TEXT } from './text.ts';

const PATH = '/api/v1/account/qrlogin-secrets';

const dateOf = (time: number): string =>
  new Date(time * 1000).toLocaleDateString(locale, { dateStyle: 'medium' });

const kindOf = ({ type }: SecretView): string => (usesOtp(type) ? TEXT.otp : TEXT.password);

function NewSecret({ api, onIssued }: { api: Api; onIssued(code: IssuedCode): void }): VNode {
  return (
    <Form
      submit={TEXT.issue}
      errors={TEXT.errors}
      onSubmit={async ({ name, kind, onDevice, form, hidden }) => {
        const type = (kind === 'otp' ? 3 : 1) + (form ? 0 : 1) + (hidden ? 100 : 0);
        onIssued(await api.request('POST', PATH, { name, type, onDevice: Boolean(onDevice) }));
      }}
    >
      <h2>{TEXT.add}</h2>
      <Field label={TEXT.name} name="name" maxLength={100} autocomplete="off" />
      <label class="field">
        {TEXT.kind}
        <select name="kind">
          <option value="otp">{TEXT.otp}</option>
          <option value="password">{TEXT.password}</option>
        </select>
      </label>
      <Check name="onDevice" label={TEXT.onDevice} checked />
      <details class="disclosure">
        <summary>{TEXT.more}</summary>
        <Check name="form" label={TEXT.form} />
        <Check name="hidden" label={TEXT.hidden} />
      </details>
    </Form>
  );
}

function QrLoginSecrets({ api }: { api: Api }): VNode {
  const secrets = useLoaded(() => api.request<SecretView[]>('GET', PATH), [api]);
  const [issued, setIssued] = useState<IssuedCode>();
  const { busy, error, run } = useAction();

  function close(): void {
    setIssued(undefined);
    secrets.reload();
  }
  async function revoke({ id }: SecretView): Promise<void> {
    if (!confirm(TEXT.revokeQuestion)) return;
    await api.request('DELETE', `${PATH}/${id}`).then(secrets.reload);
  }

  if (issued)
    return <Issued code={issued} hasOthers={Boolean(secrets.value?.length)} close={close} />;
  return (
    <>
      <Title note={TEXT.note}>{TEXT.title}</Title>
      <Problem error={secrets.error ?? error} />
      {secrets.value?.length === 0 && <p class="notice">{TEXT.none}</p>}
      <ul class="list" hidden={!secrets.value?.length}>
        {secrets.value?.map((secret) => (
          <li key={secret.id}>
            <div>
              <strong>{secret.name ?? kindOf(secret)}</strong>
              <div class="muted small">
                {secret.name && `${kindOf(secret)}, `}
                {TEXT.added(dateOf(secret.createdAt))},{' '}
                {secret.usedAt ? TEXT.used(dateOf(secret.usedAt)) : TEXT.unused}
              </div>
            </div>
            <button
              type="button"
              class="quiet danger"
              disabled={busy}
              onClick={() => run(() => revoke(secret))}
            >
              {TEXT.revoke}
            </button>
          </li>
        ))}
      </ul>
      <NewSecret api={api} onIssued={setIssued} />
    </>
  );
}

export const qrLoginSection: Section<{ api: Api }> = {
  name: 'qrlogin',
  title: TEXT.title,
  Screen: QrLoginSecrets,
};
