import type { Person } from '../../protocol/account.ts';
import { applicationsSection } from '../gateway/launcher.tsx';
import type { Api } from '../ui/api.ts';
import type { Section } from '../ui/shell.tsx';
import { qrLoginSection } from './qrlogin/section.tsx';

export interface AccountProps {
  api: Api;
  /** Absent while it loads, and while the app is offline. */
  person?: Person;
  /** Loads the person again, after the account has changed. */
  refresh(): void;
}

/** The screens that the phone app and the account page share. */
export const ACCOUNT_SECTIONS: Section<AccountProps>[] = [applicationsSection, qrLoginSection];
