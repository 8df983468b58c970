// RFC 9112 §3.2: which host and resource an HTTP/1 request is for.
const ABSOLUTE_FORM = /^https?:\/\/([^/?]*)\/?/i;
const HOST = /^(?:\[[\w:.%~-]+\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/;
// libtorrent leaves the brackets out. Such a value can be taken for no name, so it is let through.
const BARE_IPV6 = /^[\da-f]{0,4}:[\da-f]{0,4}:[\da-f:.]+$/i;

const isOriginForm = (target: string): boolean => target.charCodeAt(0) === 0x2f;

/** The path and query, also of a target that is a whole URL. */
export function pathOfTarget(target: string): string {
  return isOriginForm(target) ? target : target.replace(ABSOLUTE_FORM, "/");
}

/** The host of a target that is a whole URL. It overrules the Host field. */
export function hostOfTarget(target: string): string | undefined {
  return isOriginForm(target) ? undefined : ABSOLUTE_FORM.exec(target)?.[1];
}

/** With two Host fields, or a path or user in one, a proxy in front could take the request for another site's. */
export function hasClearHost(target: string, rawHeaders: readonly string[]): boolean {
  let count = 0;
  for (let i = 0; i < rawHeaders.length; i += 2) {
    if (rawHeaders[i].length !== 4 || rawHeaders[i].toLowerCase() !== "host") continue;
    if (++count > 1 || !(HOST.test(rawHeaders[i + 1]) || BARE_IPV6.test(rawHeaders[i + 1]))) return false;
  }
  const host = hostOfTarget(target);
  return host === undefined || (host !== "" && HOST.test(host));
}
