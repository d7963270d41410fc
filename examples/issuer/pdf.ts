import { PDF } from '@libpdf/core';

const MARGIN = 64;

/**
 * One page with a heading and a list of facts. Without a TrueType font it can print only Latin
 * letters, and throws on others.
 */
export async function drawPdf(
  title: string,
  facts: Record<string, string>,
  trueType?: Uint8Array,
): Promise<Uint8Array<ArrayBuffer>> {
  const lines = Object.entries(facts).map(([name, value]) => `${name}: ${value}`);
  if (!trueType && /[^ -ÿ]/.test(title + lines.join(''))) {
    throw new RangeError('This issuer has no font for some letters of the document.');
  }
  const pdf = PDF.create();
  const font = trueType ? pdf.embedFont(trueType) : 'Helvetica';
  const page = pdf.addPage({ size: 'a4' });
  page.drawText(title, { x: MARGIN, y: page.height - 96, size: 22, font });
  for (const [index, line] of lines.entries()) {
    page.drawText(line, { x: MARGIN, y: page.height - 140 - 22 * index, size: 12, font });
  }
  pdf.setTitle(title);
  return (await pdf.save({ subsetFonts: true })) as Uint8Array<ArrayBuffer>;
}
