const PRIVATE_NAME =
  /(?:^|\.)(?:localhost|local|localdomain|internal|intranet|lan|home|corp|arpa)$/;

/** Why a URL is not a public https address, or undefined when it is one. Http is by request. */
export function publicTargetFault(url: URL, plainHttp = false): string | undefined {
  const host = url.hostname.replace(/\.+$/, '');
  if (url.protocol !== 'https:' && !(plainHttp && url.protocol === 'http:'))
    return 'must use https';
  if (url.username || url.password) return 'must hold no credentials';
  // The URL parser has already rewritten decimal, octal and hex addresses as dotted ones.
  if (host.startsWith('[') || /^[\d.]+$/.test(host)) return 'must name a host, not an IP address';
  if (!host.includes('.') || PRIVATE_NAME.test(host)) return 'must name a public host';
  return undefined;
}
