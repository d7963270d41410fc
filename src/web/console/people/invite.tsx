import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { personPath, type SentInvitation } from '../../../protocol/directory.ts';
import { localized } from '../../ui/locale.ts';
import { QrCode } from '../../ui/qr-code.tsx';
import { ActionButton, Copyable, Part } from '../parts.tsx';
import type { ConsoleProps } from '../props.ts';

const TEXT = localized({
  en: {
    title: 'Invitation',
    note: 'Whoever opens it first gets this account on their phone. It works for 7 days.',
    show: 'Show an invitation',
    send: 'Send an invitation',
    sent: (to: string) => `Sent to ${to}.`,
    code: 'QR code of the invitation',
    link: 'Link',
  },
  ru: {
    title: 'Приглашение',
    note: 'Кто откроет его первым, получит этот аккаунт на своём телефоне. Оно действует 7 дней.',
    show: 'Показать приглашение',
    send: 'Отправить приглашение',
    sent: (to) => `Отправлено на ${to}.`,
    code: 'QR-код приглашения',
    link: 'Ссылка',
  },
});

export function Invite({
  api,
  id,
  onChange,
}: ConsoleProps & { id: string; onChange(): void }): VNode {
  const [made, setMade] = useState<SentInvitation>();
  const invite = (send: boolean) => async () => {
    setMade(await api.request('POST', `${personPath(id)}/invitations`, { send }));
    onChange();
  };

  return (
    <Part title={TEXT.title} note={TEXT.note}>
      <div class="toolbar">
        <ActionButton onPress={invite(false)}>{TEXT.show}</ActionButton>
        <ActionButton onPress={invite(true)}>{TEXT.send}</ActionButton>
      </div>
      {made?.sentTo && (
        <p class="notice" role="status">
          {TEXT.sent(made.sentTo)}
        </p>
      )}
      {made && !made.sentTo && (
        <>
          <QrCode text={made.link} label={TEXT.code} />
          <dl class="facts">
            <Copyable label={TEXT.link} value={made.link} />
          </dl>
        </>
      )}
    </Part>
  );
}
