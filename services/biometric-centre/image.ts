import type { Sharp } from 'sharp';
import { unusable } from './matcher.ts';

const MAX_MEGAPIXELS = 110;

// JPEG, PNG, WebP, TIFF, GIF and AVIF. Nothing else reaches a decoder: libvips would also draw SVG.
const READABLE = /^(\xff\xd8\xff|\x89PNG|RIFF.{4}WEBP|II\*|MM.\*|GIF8|.{4}ftypavif)/s;
const HEIC = /^.{4}ftyp(hei[cmsx]|hev[cmsx]|m[is]f1)/s;

export interface Pixels {
  data: Buffer;
  width: number;
  height: number;
}

/** Decodes an image upright and opaque, to 8-bit pixels that fit in a square of this side. */
export async function decode(
  bytes: Uint8Array,
  side: number,
  colours: 'srgb' | 'b-w',
): Promise<Pixels> {
  const start = Buffer.from(bytes.subarray(0, 12)).toString('latin1');
  if (HEIC.test(start)) {
    throw unusable(
      'heic_image',
      'This photo is HEIC. Export it as JPEG, or on an iPhone choose Settings, Camera, Formats, Most Compatible.',
    );
  }
  if (!READABLE.test(start)) {
    const fault = bytes.length === 0 ? 'is empty' : 'is not a JPEG, PNG, WebP or TIFF image';
    throw unusable('unreadable_image', `The file ${fault}.`);
  }

  const { default: sharp } = await import('sharp');
  try {
    return await pixelsOf(
      // Cameras write JPEGs that raise harmless warnings.
      sharp(bytes, { autoOrient: true, failOn: 'error', limitInputPixels: MAX_MEGAPIXELS * 1e6 })
        .resize(side, side, { fit: 'inside', withoutEnlargement: true })
        .flatten({ background: 'white' })
        .toColourspace(colours),
    );
  } catch (error) {
    const fault = /pixel limit/.test(String(error))
      ? `has over ${MAX_MEGAPIXELS} megapixels`
      : 'is damaged or cut short';
    throw unusable('unreadable_image', `The image ${fault}.`);
  }
}

export async function pixelsOf(image: Sharp): Promise<Pixels> {
  const { data, info } = await image.raw({ depth: 'uchar' }).toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}
