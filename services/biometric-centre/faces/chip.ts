import sharp from 'sharp';
import { type Pixels, pixelsOf } from '../image.ts';

/** The side of the upright, centred picture of a face that the recognition model reads. */
export const CHIP = 150;

export interface Point {
  x: number;
  y: number;
}

/** The eyes' corners and the base of the nose: their landmark numbers, and places on dlib's chip. */
const ANCHORS = [
  { landmark: 36, x: 37.1, y: 46.4 },
  { landmark: 39, x: 58.4, y: 47.9 },
  { landmark: 42, x: 89.6, y: 47.9 },
  { landmark: 45, x: 111, y: 46.4 },
  { landmark: 33, x: 74, y: 87.8 },
];

const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

const centreOf = (points: Point[]): Point => ({
  x: mean(points.map(({ x }) => x)),
  y: mean(points.map(({ y }) => y)),
});

/** The turn, scale and shift that best lay the chip's anchors on the photo's, by least squares. */
function fit(landmarks: Point[]) {
  const pairs = ANCHORS.map((from) => ({ from, to: landmarks[from.landmark] as Point }));
  const chip = centreOf(ANCHORS);
  const photo = centreOf(pairs.map(({ to }) => to));
  let [cos, sin, spread] = [0, 0, 0];
  for (const { from, to } of pairs) {
    const [x, y, u, v] = [from.x - chip.x, from.y - chip.y, to.x - photo.x, to.y - photo.y];
    cos += x * u + y * v;
    sin += x * v - y * u;
    spread += x * x + y * y;
  }
  const [a, b] = [cos / spread, sin / spread];
  const place = (x: number, y: number): Point => ({
    x: photo.x + a * (x - chip.x) - b * (y - chip.y),
    y: photo.y + b * (x - chip.x) + a * (y - chip.y),
  });
  return { scale: Math.hypot(a, b), place };
}

export const rgb = ({ data, width, height }: Pixels) =>
  sharp(data, { raw: { width, height, channels: 3 } });

/** Cuts the face out with its eyes level, as the faces that the model learnt from were. */
export async function cutChip(photo: Pixels, landmarks: Point[]): Promise<Uint8Array> {
  const { scale, place } = fit(landmarks);
  // A large face is shrunk properly first, since sampling alone would alias it.
  const wanted = Math.max(1, Math.round(photo.width / Math.max(1, scale)));
  const { data, width, height } = await pixelsOf(rgb(photo).resize(wanted));
  const shrink = width / photo.width;
  const within = (value: number, size: number): number => Math.min(size - 1, Math.max(0, value));
  const at = (x: number, y: number, channel: number): number =>
    data[(within(y, height) * width + within(x, width)) * 3 + channel] ?? 0;

  return Uint8Array.from({ length: CHIP * CHIP * 3 }, (_, index) => {
    const [pixel, channel] = [Math.floor(index / 3), index % 3];
    const source = place(pixel % CHIP, Math.floor(pixel / CHIP));
    const [x, y] = [Math.floor(source.x * shrink), Math.floor(source.y * shrink)];
    const [right, down] = [source.x * shrink - x, source.y * shrink - y];
    const row = (line: number): number =>
      at(x, line, channel) * (1 - right) + at(x + 1, line, channel) * right;
    return Math.round(row(y) * (1 - down) + row(y + 1) * down);
  });
}

const deviation = (values: number[]): number => {
  const average = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - average) ** 2)));
};

/** Fine detail from the brows to the mouth, relative to the contrast there, so dim is not blurred. */
export function sharpness(chip: Uint8Array): number {
  const green = (x: number, y: number): number => chip[(y * CHIP + x) * 3 + 1] ?? 0;
  const levels: number[] = [];
  const edges: number[] = [];
  for (let y = 35; y < 120; y++) {
    for (let x = 35; x < 115; x++) {
      levels.push(green(x, y));
      // A Laplacian two pixels wide, which sensor noise moves less.
      edges.push(
        green(x - 2, y) + green(x + 2, y) + green(x, y - 2) + green(x, y + 2) - 4 * green(x, y),
      );
    }
  }
  return deviation(edges) / Math.max(1, deviation(levels));
}
