import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hidesPassword, type SavedAccount } from '../../../protocol/qrlogin/index.ts';
import { QrLoginApp } from '../../../sdk/index.ts';
import { Problem, Title } from '../../ui/components.tsx';
import { useAction, useLoaded } from '../../ui/hooks.ts';
import type { Section } from '../../ui/shell.tsx';
import type { ScreenProps } from '../screen.ts';
import { ByHand } from './by-hand.tsx';
import { TEXT } from './text.ts';

interface RowProps {
  app: QrLoginApp;
  account: SavedAccount;
  onForgotten(): void;
}

function Row({ app, account, onForgotten }: RowProps): VNode {
  const { site, login, type } = account;
  const [password, setPassword] = useState<string>();
  const { busy, error, run } = useAction();
  const toggle = async (): Promise<void> =>
    setPassword(password ? undefined : await app.password(account));

  async function forget(): Promise<void> {
    if (confirm(TEXT.forgetQuestion(login, site))) await app.forget(account).then(onForgotten);
  }

  return (
    <li>
      <div class="stack">
        <div class="spread saved-account">
          <div>
            <strong>{site}</strong>
            <div class="muted small">{login}</div>
          </div>
          {!hidesPassword(type) && (
            <button type="button" class="quiet" disabled={busy} onClick={() => run(toggle)}>
              {password ? TEXT.hide : TEXT.show}
            </button>
          )}
          <button type="button" class="quiet danger" disabled={busy} onClick={() => run(forget)}>
            {TEXT.forget}
          </button>
        </div>
        {password && <ByHand account={account} password={password} />}
        <Problem error={error} />
      </div>
    </li>
  );
}

function SavedAccounts({ phone }: ScreenProps): VNode {
  const app = new QrLoginApp(phone);
  const { value: accounts, error, reload } = useLoaded(() => app.accounts(), [phone]);
  return (
    <>
      <Title note={TEXT.accountsNote}>{TEXT.accounts}</Title>
      <Problem error={error} />
      {accounts?.length === 0 && <p class="notice">{TEXT.none}</p>}
      <ul class="list">
        {accounts?.map((account) => (
          <Row key={account.id} app={app} account={account} onForgotten={reload} />
        ))}
      </ul>
    </>
  );
}

export const savedAccountsSection: Section<ScreenProps> = {
  name: 'qrlogin-accounts',
  title: TEXT.accounts,
  Screen: SavedAccounts,
};
