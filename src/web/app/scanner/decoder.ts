import { BarcodeDetector, prepareZXingModule } from 'barcode-detector/ponyfill';
import wasmUrl from 'zxing-wasm/reader/zxing_reader.wasm';

// Left alone, the library would fetch its WebAssembly from a CDN.
prepareZXingModule({ overrides: { locateFile: () => wasmUrl } });

// Made on first use, because making it downloads the WebAssembly.
let detector: BarcodeDetector | undefined;

/** The text of the first QR code in a camera frame or a picture. */
export async function decodeQr(source: HTMLVideoElement | Blob): Promise<string | undefined> {
  detector ??= new BarcodeDetector({ formats: ['qr_code'] });
  const [code] = await detector.detect(source);
  return code?.rawValue;
}
