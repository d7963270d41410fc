import { serveOffline } from '../service-worker/offline.ts';

serveOffline();
