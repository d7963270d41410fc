import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { APP_PATH, parseLink } from '../../protocol/links.ts';
import type { Phone } from '../../sdk/index.ts';
import { codeOf } from '../ui/errors.ts';
import { useLoaded, useScreenName } from '../ui/hooks.ts';
import { findSection } from '../ui/shell.tsx';
import { Home } from './home.tsx';
import type { ScreenProps } from './screen.ts';
import { SECTIONS, screenForCode } from './screens.ts';
import { TEXT } from './text.ts';
import { Unlinked } from './unlinked.tsx';

/** A link that opened the app. It leaves the address bar, so that a reload does not repeat it. */
function takeOpenedLink(): string | undefined {
  const { href } = location;
  if (!parseLink(href)) return undefined;
  history.replaceState(null, '', APP_PATH);
  return href;
}

export function App({ phone }: { phone: Phone }): VNode {
  const [code, setCode] = useState(takeOpenedLink);
  const name = useScreenName();
  const section = phone.enrolled ? findSection(SECTIONS, name) : undefined;
  const account = useLoaded(async () => (phone.enrolled ? phone.person() : undefined), [phone]);

  useEffect(() => {
    const follow = (): void => setCode(takeOpenedLink());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);

  const props: ScreenProps = { phone, person: account.value, refresh: account.reload };

  function screen(): VNode {
    if (['device_revoked', 'invalid_credential'].includes(codeOf(account.error))) {
      return <Unlinked {...props} />;
    }
    if (code) {
      const Screen = screenForCode(code);
      return <Screen key={code} {...props} text={code} close={() => setCode(undefined)} />;
    }
    if (!section) return <Home {...props} onCode={setCode} />;
    return (
      <section key={section.name} class="card stack">
        <section.Screen {...props} api={phone} />
      </section>
    );
  }

  return (
    <div class="app">
      <header class="spread">
        <a class="brand" href={APP_PATH}>
          <img src="/_sg/icon.svg" alt="" width="28" height="28" />
          Scangate
        </a>
        {section && <a href="#/">{TEXT.back}</a>}
      </header>
      <main class="stack">{screen()}</main>
    </div>
  );
}
