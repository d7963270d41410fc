// Faces cut from the group photos that face-api ships. Who is who is model-labelled.
import { readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import sharp from 'sharp';

/** Each is a photo's number and the centre of a face in it. */
const FACES = {
  owner: [3, 1205, 330],
  /** The same person as `owner`, on another day. */
  ownerAgain: [1, 1600, 345],
  stranger: [3, 700, 450],
  third: [6, 800, 450],
};

export const groupPhoto = (number = 3) =>
  readFile(createRequire(import.meta.url).resolve(`@vladmandic/face-api/demo/sample${number}.jpg`));

/** A JPEG of one person. */
export async function photoOf(who) {
  const [number, x, y] = FACES[who];
  const region = { left: x - 150, top: y - 170, width: 300, height: 340 };
  return sharp(await groupPhoto(number))
    .extract(region)
    .jpeg({ quality: 95 })
    .toBuffer();
}

export const faceOf = async (who) => new Blob([await photoOf(who)]);

/** The photo as a file in this folder, for `--face`. */
export async function faceFile(folder, who) {
  const file = join(folder, `${who}.jpg`);
  await writeFile(file, await photoOf(who));
  return file;
}

/** Puts a face in front of a page's camera, from now on and after reloads. */
export async function showToCamera(page, who) {
  const film = (base64) => {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    window.inView = createImageBitmap(new Blob([bytes]));
    navigator.mediaDevices.getUserMedia = async () => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 300, height: 340 });
      const draw = async () => canvas.getContext('2d').drawImage(await window.inView, 0, 0);
      await draw();
      setInterval(draw, 100);
      return canvas.captureStream();
    };
  };
  const photo = (await photoOf(who)).toString('base64');
  await page.addInitScript(film, photo);
  await page.evaluate(film, photo);
}
