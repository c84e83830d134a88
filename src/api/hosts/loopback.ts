import { timingSafeEqual } from 'node:crypto';

export type Handler = (request: Request) => Response | Promise<Response>;

/** Any port is accepted, since the near end of an SSH tunnel may use another. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const refuse = (reason: string): Response =>
  new Response(`${reason} Use the address that pipit serve printed.\n`, { status: 403 });

function isToken(candidate: string, token: string): boolean {
  const [a, b] = [Buffer.from(candidate), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/**
 * Lets through only requests to `/<token>/…` on a loopback name that no other site sent.
 * The token is in the path, not a cookie, because cookies are shared with every other port of the host.
 */
export function guardLoopback(token: string, handler: Handler): Handler {
  return (request) => {
    const host = request.headers.get('Host') ?? '';
    const origin = request.headers.get('Origin');
    if (!LOOPBACK_HOST.test(host)) return refuse('Pipit answers only on this computer.');
    if (origin !== null && origin !== `http://${host}`) return refuse('Pipit does not answer other sites.');
    const url = new URL(request.url);
    const [, first, ...rest] = url.pathname.split('/');
    if (!isToken(first, token)) return refuse('This address lacks the key for this launch of Pipit.');
    if (rest.length === 0) return new Response(null, { status: 302, headers: { Location: `/${token}/` } });
    url.pathname = `/${rest.join('/')}`;
    const { method, headers, body } = request;
    return handler(new Request(url, { method, headers, body, duplex: 'half' } as RequestInit));
  };
}
