import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ResourceView } from '../../../protocol/gateway/resource.ts';
import type { Api } from '../../ui/api.ts';
import { Form, Problem, Title } from '../../ui/components.tsx';
import { useLoaded, useScreenName } from '../../ui/hooks.ts';
import type { Section } from '../../ui/shell.tsx';
import { type Column, Table } from '../table.tsx';
import { Access } from './access.tsx';
import { SettingsForm } from './settings-form.tsx';
import { TEXT } from './text.ts';

const RESOURCES = '/api/v1/admin/resources';
const HOME = '#/resources';

/** No resource can have this name. */
const NEW = '_new';

const COLUMNS: Column<ResourceView>[] = [
  {
    title: TEXT.fields.title,
    cell: ({ name, title }) => <a href={`${HOME}/${name}`}>{title ?? name}</a>,
  },
  { title: TEXT.address, cell: ({ url }) => url },
  { title: TEXT.auth, cell: ({ auth }) => TEXT.methods[auth] },
];

function List({ api }: { api: Api }): VNode {
  const { value, error } = useLoaded(() => api.request<ResourceView[]>('GET', RESOURCES), []);
  return (
    <>
      <div class="toolbar">
        <Title note={TEXT.note}>{TEXT.title}</Title>
        <a class="button primary" href={`${HOME}/${NEW}`}>
          {TEXT.add}
        </a>
      </div>
      <Problem error={error} />
      <Table label={TEXT.title} columns={COLUMNS} rows={value} empty={TEXT.none} />
    </>
  );
}

function Addition({ api }: { api: Api }): VNode {
  async function add(settings: unknown): Promise<void> {
    const { name } = await api.request<ResourceView>('POST', RESOURCES, settings);
    location.assign(`${HOME}/${name}`);
  }
  return (
    <>
      <Title>{TEXT.add}</Title>
      <SettingsForm onSubmit={add} />
    </>
  );
}

function Details({ api, name }: { api: Api; name: string }): VNode {
  const path = `${RESOURCES}/${encodeURIComponent(name)}`;
  const { value: loaded, error } = useLoaded(() => api.request<ResourceView>('GET', path), [path]);
  const [saved, setSaved] = useState<ResourceView>();
  const resource = saved ?? loaded;
  if (!resource) return <Problem error={error} />;

  async function remove(): Promise<void> {
    if (!confirm(TEXT.removeQuestion)) return;
    await api.request('DELETE', path);
    location.assign(HOME);
  }
  return (
    <>
      <Title>{resource.title ?? name}</Title>
      <a href={resource.url}>{resource.url}</a>
      <Access api={api} path={path} />
      <h2 class="divided">{TEXT.settings}</h2>
      <SettingsForm
        resource={resource}
        onSubmit={async (settings) => setSaved(await api.request('PATCH', path, settings))}
      />
      <div class="announcements" role="status">
        {saved && <p class="notice">{TEXT.saved}</p>}
      </div>
      <Form secondary submit={TEXT.remove} onSubmit={remove} />
    </>
  );
}

function Resources({ api }: { api: Api }): VNode {
  const [, name] = useScreenName().split('/');
  if (!name) return <List api={api} />;
  return name === NEW ? <Addition api={api} /> : <Details key={name} api={api} name={name} />;
}

export const resourcesSection: Section<{ api: Api }> = {
  name: 'resources',
  title: TEXT.title,
  Screen: Resources,
};
