/** One JSON line. Callers pass no secret, token or personal data. */
export function logError(event: string, error: unknown, fields: Record<string, string> = {}): void {
  const cause = error instanceof Error ? (error.stack ?? error.message) : String(error);
  console.error(JSON.stringify({ level: 'error', event, ...fields, cause }));
}
