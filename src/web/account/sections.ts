import type { Person } from '../../protocol/account.ts';
import { identitySection } from '../biometrics/identity.tsx';
import { applicationsSection } from '../gateway/launcher.tsx';
import type { Api } from '../ui/api.ts';
import type { Section } from '../ui/shell.tsx';
import { activitySection } from './activity.tsx';
import { dataSection } from './data.tsx';
import { devicesSection } from './devices.tsx';
import { partnersSection } from './partners.tsx';
import { profileSection } from './profile.tsx';
import { qrLoginSection } from './qrlogin/section.tsx';
import { securitySection } from './security/section.tsx';
import { sessionsSection } from './sessions.tsx';

export interface AccountProps {
  api: Api;
  /** Absent while it loads, and while the app is offline. */
  person?: Person;
  /** Loads the person again, after the account has changed. */
  refresh(): void;
}

/** The screens that the phone app and the account page share. */
export const ACCOUNT_SECTIONS: Section<AccountProps>[] = [
  profileSection,
  identitySection,
  securitySection,
  devicesSection,
  sessionsSection,
  partnersSection,
  applicationsSection,
  qrLoginSection,
  activitySection,
  dataSection,
];
