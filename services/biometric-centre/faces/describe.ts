import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as FaceApi from '@vladmandic/face-api';
import { decode, type Pixels, pixelsOf } from '../image.ts';
import { unusable } from '../matcher.ts';
import { CHIP, cutChip, type Point, rgb, sharpness } from './chip.ts';

const WORKING_SIDE = 1600;
const MIN_CONFIDENCE = 0.5;
const MIN_FACE_HEIGHT = 64;
const MIN_SHARPNESS = 0.4;
/** A face under this share of the largest one's height is a passer-by. */
const BYSTANDER = 0.4;

const require = createRequire(import.meta.url);
const faceApi: typeof FaceApi = require('@vladmandic/face-api/dist/face-api.node-wasm.js');
const { nets } = faceApi;

export async function loadModels(): Promise<void> {
  await require('@tensorflow/tfjs').setBackend('wasm');
  const folder = join(dirname(require.resolve('@vladmandic/face-api/package.json')), 'model');
  const { ssdMobilenetv1, tinyFaceDetector, faceLandmark68Net, faceRecognitionNet } = nets;
  for (const net of [ssdMobilenetv1, tinyFaceDetector, faceLandmark68Net, faceRecognitionNet]) {
    await net.loadFromDisk(folder);
  }
}

async function infer<Result>(
  { data, width, height }: Omit<Pixels, 'data'> & { data: Uint8Array },
  model: (input: FaceApi.TNetInput) => Promise<Result>,
): Promise<Result> {
  const input = faceApi.tf.tensor3d(Float32Array.from(data), [height, width, 3]);
  return model(input).finally(() => input.dispose());
}

interface Box extends Point {
  width: number;
  height: number;
}

interface Detector {
  frame: number;
  /** The most that the photo fills of the frame. A face that fills it all is missed. */
  inner: number;
  locate(input: FaceApi.TNetInput): Promise<FaceApi.FaceDetection[]>;
}

const tinyDetector = (frame: number): Detector => ({
  frame,
  inner: frame / 2,
  locate: (input) =>
    nets.tinyFaceDetector.locateFaces(input, { inputSize: frame, scoreThreshold: MIN_CONFIDENCE }),
});

/** SSD is the better at groups. The rest find close and dim faces, and at last blurred ones. */
const DETECTORS: Detector[] = [
  {
    frame: 512,
    inner: 448,
    locate: (input) => nets.ssdMobilenetv1.locateFaces(input, { minConfidence: MIN_CONFIDENCE }),
  },
  ...[320, 192, 96].map(tinyDetector),
];

/** The faces in a photo, largest first. */
async function detect(photo: Pixels): Promise<Box[]> {
  for (const detector of DETECTORS) {
    const faces = await detectWith(detector, photo);
    if (faces.length > 0) return faces;
  }
  return [];
}

async function detectWith(detector: Detector, photo: Pixels): Promise<Box[]> {
  const longest = Math.max(photo.width, photo.height);
  const inner = Math.min(detector.inner, longest);
  const border = Math.floor((detector.frame - inner) / 2);
  const scale = longest / inner;
  const background = 'grey';
  const framed = await pixelsOf(
    rgb(photo)
      .resize(inner, inner, { fit: 'contain', position: 'left top', background })
      .extend({ top: border, left: border, bottom: border, right: border, background }),
  );
  const found = await infer(framed, detector.locate);
  return found
    .map(({ box }) => ({
      x: (box.x - border) * scale,
      y: (box.y - border) * scale,
      width: box.width * scale,
      height: box.height * scale,
    }))
    .sort((a, b) => b.height - a.height);
}

async function findLandmarks(photo: Pixels, face: Box): Promise<Point[]> {
  const within = (value: number, most: number): number =>
    Math.round(Math.min(most, Math.max(0, value)));
  const [left, top] = [within(face.x, photo.width - 1), within(face.y, photo.height - 1)];
  const width = Math.max(1, within(face.x + face.width, photo.width) - left);
  const height = Math.max(1, within(face.y + face.height, photo.height) - top);
  const cut = await pixelsOf(
    rgb(photo).extract({ left, top, width, height }).resize(112, 112, { fit: 'inside' }),
  );
  const found = await infer(cut, (input) => nets.faceLandmark68Net.detectLandmarks(input));
  const scale = Math.max(width, height) / 112;
  return (found as FaceApi.FaceLandmarks68).positions.map(({ x, y }) => ({
    x: left + x * scale,
    y: top + y * scale,
  }));
}

/** The 128 numbers that stand for the one face in a photo. */
export async function describeFace(bytes: Uint8Array): Promise<Float32Array> {
  const photo = await decode(bytes, WORKING_SIDE, 'srgb');
  const tooSmall = unusable('face_too_small', 'The face is too small. Move closer to the camera.');
  if (Math.min(photo.width, photo.height) < MIN_FACE_HEIGHT) throw tooSmall;

  const [face, next] = await detect(photo);
  if (!face)
    throw unusable(
      'no_face',
      'No face was found. Face the camera in good light, and hold it still.',
    );
  if (next && next.height >= face.height * BYSTANDER) {
    throw unusable('several_faces', 'The photo shows several faces. It must show one person.');
  }
  if (face.height < MIN_FACE_HEIGHT) throw tooSmall;

  const data = await cutChip(photo, await findLandmarks(photo, face));
  if (sharpness(data) < MIN_SHARPNESS) {
    throw unusable('face_blurred', 'The face is blurred. Hold the camera still, and try again.');
  }
  const descriptor = await infer({ data, width: CHIP, height: CHIP }, (input) =>
    nets.faceRecognitionNet.computeFaceDescriptor(input),
  );
  return descriptor as Float32Array;
}
