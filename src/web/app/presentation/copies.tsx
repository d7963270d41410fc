import type { VNode } from 'preact';
import { fileNameOf } from '../../../protocol/documents.ts';
import type { ReleasedDocument } from '../../../protocol/presentation.ts';
import type { Recipient } from '../../../sdk/index.ts';
import { saveFile } from '../../documents/files.ts';
import { Preview } from '../../documents/preview.tsx';
import { Signatures } from '../../documents/signatures.tsx';
import { Form, Problem } from '../../ui/components.tsx';
import { useLoaded } from '../../ui/hooks.ts';
import { localized } from '../../ui/locale.ts';
import { RECIPIENT_ERRORS } from './text.ts';

const TEXT = localized({
  en: { download: 'Download', signature: 'Download the signatures' },
  ru: { download: 'Скачать', signature: 'Скачать подписи' },
});

interface CopyProps {
  recipient: Recipient;
  document: ReleasedDocument;
  typeName: string;
}

/** A released document: who signed it, and what it shows. */
export function ReleasedCopy({ recipient, document, typeName }: CopyProps): VNode {
  const { name, file, signatures } = document;
  const { value: bytes, error } = useLoaded(() => recipient.download(document), [document.id]);
  const fileName = fileNameOf(name, file.mediaType);
  const saveSignature = async (): Promise<void> =>
    saveFile(`${fileName}.p7s`, await recipient.download(document, 'signature'));
  return (
    <>
      <header class="divided">
        <h2>{typeName}</h2>
        <p class="muted small">{name}</p>
      </header>
      <Signatures signatures={signatures} />
      <Problem error={error} text={RECIPIENT_ERRORS} />
      {bytes && (
        <>
          <Preview file={bytes} mediaType={file.mediaType} />
          <button type="button" onClick={() => saveFile(fileName, bytes)}>
            {TEXT.download}
          </button>
        </>
      )}
      {file.detached && (
        <Form
          secondary
          submit={TEXT.signature}
          errors={RECIPIENT_ERRORS}
          onSubmit={saveSignature}
        />
      )}
    </>
  );
}
