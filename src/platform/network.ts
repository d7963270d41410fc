import { expandIPv6 } from 'hono/utils/ipaddr';

/** What devices behind one router share: the IPv4 address, or the first half of an IPv6 one. */
export function networkOf(ip: string): string {
  const mapped = /^::ffff:([\d.]+)$/i.exec(ip)?.[1];
  if (mapped || !ip.includes(':')) return mapped ?? ip;
  return expandIPv6(ip.toLowerCase()).split(':').slice(0, 4).join(':');
}
