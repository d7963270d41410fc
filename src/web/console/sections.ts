import type { Api } from '../ui/api.ts';
import type { Section } from '../ui/shell.tsx';
import { overviewSection } from './overview/overview.tsx';
import { resourcesSection } from './resources/section.tsx';

export interface ConsoleProps {
  api: Api;
}

/** The console's screens, in the order of its menu. */
export const CONSOLE_SECTIONS: Section<ConsoleProps>[] = [
  // People and partners.
  // What they use.
  resourcesSection,
  // The deployment.
  overviewSection,
];
