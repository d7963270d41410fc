import type { FunctionComponent, VNode } from 'preact';
import type { RoleName } from '../../protocol/roles.ts';
import { useScreenName } from './hooks.ts';
import { localized } from './locale.ts';

const TEXT = localized({
  en: { sections: 'Sections', signOut: 'Sign out' },
  ru: { sections: 'Разделы', signOut: 'Выйти' },
});

/** A screen at `#/NAME` and below. It is drawn inside a card, and begins with its `Title`. */
export interface Section<Props> {
  name: string;
  title: string;
  /** The app lists it only for a person who has this role. */
  role?: RoleName;
  Screen: FunctionComponent<Props>;
}

export const findSection = <Props,>(
  sections: Section<Props>[],
  screenName: string,
): Section<Props> | undefined => sections.find(({ name }) => name === screenName.split('/')[0]);

interface ShellProps<Props> {
  name: string;
  sections: Section<Props>[];
  props: Props;
}

/** The frame of a wide page: its sections in a column, and the chosen one beside them. */
export function Shell<Props extends object>({ name, sections, props }: ShellProps<Props>): VNode {
  const current = findSection(sections, useScreenName()) ?? sections[0];
  return (
    <div class="shell">
      <header class="spread">
        <span class="brand">
          <img src="/_sg/icon.svg" alt="" width="28" height="28" />
          {name}
        </span>
        <a href="/logout">{TEXT.signOut}</a>
      </header>
      <nav aria-label={TEXT.sections}>
        {sections.map((section) => (
          <a
            key={section.name}
            href={`#/${section.name}`}
            aria-current={section === current && 'page'}
          >
            {section.title}
          </a>
        ))}
      </nav>
      <main key={current?.name} class="card stack">
        {current && <current.Screen {...props} />}
      </main>
    </div>
  );
}
