import type { Command } from 'commander';
import type { Invitation, NewPerson } from '../../protocol/account.ts';
import { admin } from '../admin-api.ts';
import { reporting } from '../output.ts';

interface AddOptions {
  login: string;
  email?: string;
  phone?: string;
  name?: string;
}

export function addUserCommands(program: Command): void {
  const user = program.command('user').description('manage people');

  user
    .command('add')
    .description('add a person, and print the one-time link that enrols their phone')
    .requiredOption('--login <login>', 'their login')
    .option('--email <address>', 'their email address, taken as verified')
    .option('--phone <number>', 'their phone number, taken as verified')
    .option('--name <name>', 'their full name')
    .action(
      reporting(async ({ name, ...identifiers }: AddOptions) => {
        const person: NewPerson = { ...identifiers, profile: { name } };
        const added = await admin<Invitation>('POST', '/api/v1/admin/people', person);
        const text = `Added ${identifiers.login}. Open this on their phone:\n${added.link}`;
        return { json: added, text };
      }),
    );
}
