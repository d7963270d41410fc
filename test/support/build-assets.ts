export { buildAssets as setup } from '../../src/cli/local/build.ts';
