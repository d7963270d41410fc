import type { Section } from '../ui/shell.tsx';
import { auditSection } from './audit/section.tsx';
import { biometricsSection } from './biometrics.tsx';
import { documentsSection } from './documents/section.tsx';
import { keysSection } from './keys.tsx';
import { overviewSection } from './overview/overview.tsx';
import { partnersSection } from './partners/section.tsx';
import { peopleSection } from './people/section.tsx';
import type { ConsoleProps } from './props.ts';
import { resourcesSection } from './resources/section.tsx';
import { settingsSection } from './settings.tsx';

export type { ConsoleProps };

/** The console's screens, in the order of its menu. */
export const CONSOLE_SECTIONS: Section<ConsoleProps>[] = [
  // People and partners.
  peopleSection,
  partnersSection,
  // What they use.
  resourcesSection,
  biometricsSection,
  documentsSection,
  // The deployment.
  settingsSection,
  overviewSection,
  keysSection,
  auditSection,
];
