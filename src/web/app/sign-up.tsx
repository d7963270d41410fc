import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Field, Form, Title } from '../ui/components.tsx';
import { localized } from '../ui/locale.ts';
import { deviceName } from './device-name.ts';
import type { ScreenProps } from './screen.ts';
import { TEXT as COMMON } from './text.ts';

const TEXT = localized({
  en: {
    title: 'Create your account',
    purpose: 'This device will be your key. There is no password.',
    email: 'Email address',
    name: 'Your name (optional)',
    send: 'Send me a code',
    check: 'Check your email',
    sentTo: (address: string) => `We sent a code to ${address}.`,
    code: 'Six-digit code',
    proceed: 'Continue',
    again: 'Change the address, or send again',
    outbox: 'This server sends no mail. Open the outbox',
    errors: { account_exists: 'This address already has an account on another device.' },
  },
  ru: {
    title: 'Создайте аккаунт',
    purpose: 'Это устройство станет вашим ключом. Пароль не нужен.',
    email: 'Электронная почта',
    name: 'Ваше имя (необязательно)',
    send: 'Получить код',
    check: 'Проверьте почту',
    sentTo: (address) => `Мы отправили код на ${address}.`,
    code: 'Код из шести цифр',
    proceed: 'Продолжить',
    again: 'Изменить адрес или отправить снова',
    outbox: 'Этот сервер не отправляет писем. Открыть исходящие',
    errors: { account_exists: 'С этим адресом уже есть аккаунт на другом устройстве.' },
  },
});

interface SignUpProps extends ScreenProps {
  /** Why the person is here, when a scan brought them. */
  note?: string;
  cancel(): void;
}

export function SignUp({ phone, refresh, note, cancel }: SignUpProps): VNode {
  const [details, setDetails] = useState<{ email: string; name?: string }>({ email: '' });
  const [sent, setSent] = useState(false);
  const { messagesPage } = document.body.dataset;

  async function send({ email = '', name }: Record<string, string | undefined>): Promise<void> {
    await phone.startSignUp(email);
    setDetails({ email, name: name?.trim() || undefined });
    setSent(true);
  }

  async function finish({ code = '' }: Record<string, string | undefined>): Promise<void> {
    await phone.finishSignUp({ ...details, code, deviceName: deviceName() });
    refresh();
  }

  if (sent) {
    return (
      <section key="code" class="card stack">
        <Title note={TEXT.sentTo(details.email)}>{TEXT.check}</Title>
        {messagesPage && (
          <a class="notice" href={messagesPage} target="_blank" rel="noopener">
            {TEXT.outbox}
          </a>
        )}
        <Form submit={TEXT.proceed} errors={TEXT.errors} onSubmit={finish}>
          <Field
            label={TEXT.code}
            name="code"
            inputMode="numeric"
            autocomplete="one-time-code"
            required
          />
        </Form>
        <button type="button" class="quiet" onClick={() => setSent(false)}>
          {TEXT.again}
        </button>
      </section>
    );
  }
  return (
    <section key="address" class="card stack">
      <Title note={note ?? TEXT.purpose}>{TEXT.title}</Title>
      <Form submit={TEXT.send} onSubmit={send}>
        <Field
          label={TEXT.email}
          name="email"
          type="email"
          autocomplete="email"
          defaultValue={details.email}
          required
        />
        <Field
          label={TEXT.name}
          name="name"
          autocomplete="name"
          defaultValue={details.name}
          maxLength={200}
        />
      </Form>
      <button type="button" class="quiet" onClick={cancel}>
        {COMMON.cancel}
      </button>
    </section>
  );
}
