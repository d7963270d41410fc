import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { type Report, reporting } from '../output.ts';
import { checkReceipt, receiptIn } from '../receipt.ts';

export interface VerifyOptions {
  keys?: string;
}

/** The file's content decides what it is, whatever its name. */
async function verify(file: string, options: VerifyOptions): Promise<Report> {
  const bytes = await readFile(file);
  const receipt = receiptIn(bytes);
  if (receipt) return checkReceipt(receipt, options);
  throw new Error(`${file} holds no transaction receipt.`);
}

export function addVerifyCommand(program: Command): void {
  program
    .command('verify <file>')
    .description('check a transaction receipt')
    .option('--keys <file>', "the server's receipt keys, to check with no network")
    .action(reporting(verify));
}
