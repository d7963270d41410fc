import sharp from 'sharp';

const [WIDTH, HEIGHT] = [300, 360];
const RIDGE_PERIOD = 9;

/**
 * A synthetic fingerprint at 500 dpi, as a PNG. Its ridges are a wave, and each spiral in the
 * wave's phase ends or forks a ridge. Another `turn` is another impression of the same finger.
 */
export function fingerprintOf(finger, turn = 0) {
  let seed = finger * 7919;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const point = () => ({ x: (random() - 0.5) * 240, y: (random() - 0.5) * 300 });
  const minutiae = Array.from({ length: 44 }, point);
  const core = point();

  const pixels = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, index) => {
    const [u, v] = [(index % WIDTH) - WIDTH / 2, Math.floor(index / WIDTH) - HEIGHT / 2];
    if (Math.hypot(u / WIDTH, v / HEIGHT) > 0.48) return 255;
    const x = u * Math.cos(turn) - v * Math.sin(turn) + turn * 50;
    const y = u * Math.sin(turn) + v * Math.cos(turn);
    const phase = minutiae.reduce(
      (sum, each, order) => sum + (order % 2 ? 1 : -1) * Math.atan2(y - each.y, x - each.x),
      (2 * Math.PI * Math.hypot(x - core.x, y - core.y)) / RIDGE_PERIOD,
    );
    return 128 + 100 * Math.cos(phase) + 20 * (random() - 0.5);
  });
  return sharp(pixels, { raw: { width: WIDTH, height: HEIGHT, channels: 1 } })
    .png()
    .toBuffer();
}

export const fingerOf = async (finger, turn) => new Blob([await fingerprintOf(finger, turn)]);
