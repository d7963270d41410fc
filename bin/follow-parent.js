// Stops this process once the one that started it has gone, so that no server is left on the port.
import { readFileSync } from 'node:fs';

const parent = process.ppid;

/**
 * Who started the parent, if that is the shell of an npm script. Linux's `sh` stays between npm and
 * its script, and outlives an npm that is killed.
 */
function shellsParent() {
  try {
    return /^\d+ \(sh\) \S (\d+)/.exec(readFileSync(`/proc/${parent}/stat`, 'utf8'))?.[1];
  } catch {
    return undefined;
  }
}

const npm = shellsParent();

setInterval(() => {
  const isOrphan = process.ppid !== parent || (npm && shellsParent() !== npm);
  if (isOrphan) process.kill(process.pid, 'SIGTERM');
}, 200).unref();
