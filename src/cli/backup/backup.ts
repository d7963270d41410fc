import { access, constants, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import {
  BACKUP_PATH,
  type BackupPage,
  type BackupRecord,
  type BackupStart,
} from '../../protocol/backup.ts';
import { reach, resultOf } from '../../sdk/error.ts';
import { admin } from '../admin-api.ts';
import type { Report } from '../output.ts';
import { adminToken, serverUrl } from '../settings.ts';
import { writeArchive } from './archive.ts';
import { Contents } from './contents.ts';
import { backupKey, type KeyOptions } from './key.ts';
import { patiently } from './patience.ts';
import { Progress } from './progress.ts';

const KEEP_THE_TOKEN = `Keep that token: nothing else opens the file. To restore it where the
token differs, put this one in SCANGATE_BACKUP_PASSPHRASE.`;

/** A file's bytes in base64, or undefined if it has been deleted since it was listed. */
async function download(key: string, cursor: string): Promise<string | undefined> {
  const response = await reach(`${serverUrl()}${BACKUP_PATH}/file`, {
    method: 'POST',
    headers: { Authorization: `Bearer ${adminToken()}` },
    body: JSON.stringify({ key, cursor }),
  });
  if (response.status === 404) return undefined;
  if (!response.ok) return resultOf(response);
  return Buffer.from(await response.arrayBuffer()).toString('base64');
}

async function* recordsFrom(first: string): AsyncGenerator<BackupRecord> {
  for (let next: string | undefined = first; next; ) {
    const cursor: string = next;
    const page = await patiently(() =>
      admin<BackupPage>('POST', `${BACKUP_PATH}/records`, { cursor }),
    );
    for (const record of page.records) {
      if (record.type !== 'file') {
        yield record;
        continue;
      }
      const data = await patiently(() => download(record.key, cursor));
      if (data !== undefined) yield { ...record, data };
    }
    next = page.cursor;
  }
}

async function assertWritable(file: string): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  if (existing && !existing.isFile()) throw new Error(`${file} is not a file. Name one.`);
  await access(dirname(file), constants.W_OK).catch(() => {
    throw new Error(`The folder ${dirname(file)} does not exist, or cannot be written to.`);
  });
}

export async function backUp(file: string, options: KeyOptions): Promise<Report> {
  await assertWritable(file);
  const key = await backupKey(options);
  const { header, cursor } = await admin<BackupStart>('POST', BACKUP_PATH);
  const contents = new Contents();
  const progress = new Progress(`Backing up ${header.issuer}`);

  async function* values(): AsyncGenerator<unknown> {
    yield header;
    for await (const record of recordsFrom(cursor)) {
      contents.add(record);
      progress.update(String(contents));
      yield record;
    }
    yield { type: 'end', records: contents.records };
  }
  await writeArchive(file, key, values());
  progress.end('done');

  const { size: bytes } = await stat(file);
  return {
    json: { file, id: header.id, bytes, encryptedWith: key.source, ...contents.counts },
    text: [
      `Wrote ${file} (${bytes} bytes): ${contents}.`,
      `It is encrypted with ${key.origin}.`,
      ...(key.source === 'admin-token' ? [KEEP_THE_TOKEN] : []),
    ].join('\n'),
  };
}
