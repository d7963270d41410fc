import { render, type VNode } from 'preact';
import type { Person } from '../../protocol/account.ts';
import { ACCOUNT_SECTIONS } from '../account/sections.ts';
import { sessionApi as api } from '../ui/api.ts';
import { useLoaded } from '../ui/hooks.ts';
import { Shell } from '../ui/shell.tsx';

function AccountPage(): VNode {
  const { value: person, reload } = useLoaded(
    () => api.request<Person>('GET', '/api/v1/account'),
    [],
  );
  return (
    <Shell name="Scangate" sections={ACCOUNT_SECTIONS} props={{ api, person, refresh: reload }} />
  );
}

render(<AccountPage />, document.querySelector('#app') ?? document.body);
