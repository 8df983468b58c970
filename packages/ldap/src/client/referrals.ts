import { LimitError, PikeError, type Op } from "@pike/core";
import { checkLimit, isCancelled } from "@pike/core/internal";
import { ResultCode } from "../wire/constants.js";
import { LdapError, type LdapResult } from "../wire/errors.js";
import type { Request } from "../wire/requests.js";
import { parseLdapUrl } from "../wire/url.js";
import { controlsOf, type OperationOptions } from "./options.js";
import { Session } from "./session.js";

const SUCCESSES: number[] = [ResultCode.SUCCESS, ResultCode.COMPARE_FALSE, ResultCode.COMPARE_TRUE];

export function followsReferrals(session: Session, options: OperationOptions): boolean {
  return options.followReferrals ?? session.options.followReferrals ?? false;
}

/** Connects to the first of a referral's URLs that works, with the same identity and no less security. */
export function* openReferral(from: Session, urls: readonly string[]): Op<Session> {
  const max = checkLimit(from.options.maxReferralHops, "maxReferralHops", 10);
  if (from.hops >= max)
    throw new LimitError("Cannot follow so long a chain of referrals", { limit: "maxReferralHops", max });
  let failure: unknown = new PikeError("UNTRUSTED_REFERRAL", "Cannot follow a referral that has no URL");
  for (const text of urls) {
    try {
      const url = parseLdapUrl(text);
      if (!url.host && from.url.scheme !== "ldapi") url.host = from.url.host;
      if (url.scheme === "ldapi")
        throw new PikeError("UNTRUSTED_REFERRAL", "Cannot follow a referral to a local socket");
      const trusted = [from.url.host, ...(from.options.trustedReferralHosts ?? [])].map((host) => host.toLowerCase());
      if (from.auth && !trusted.includes(url.host.toLowerCase())) {
        throw new PikeError(
          "UNTRUSTED_REFERRAL",
          `Cannot take credentials to ${url.host}: it is not in trustedReferralHosts`,
        );
      }
      const options = { ...from.options, tls: from.tls, auth: from.auth };
      return yield* Session.open(from.connection.stream.backend, url, options, from.hops + 1);
    } catch (error) {
      if (isCancelled()) throw error;
      failure = error;
    }
  }
  throw failure;
}

/** Runs an operation on one entry. A referral means that nothing was done, so following it repeats no write. */
export function* operate(
  session: Session,
  dn: string,
  build: (dn: string) => Request,
  options: OperationOptions,
): Op<LdapResult> {
  const request = build(dn);
  const result = yield* session.connection.call({ ...request, controls: controlsOf(options) });
  if (SUCCESSES.includes(result.resultCode)) return result;
  if (result.resultCode !== ResultCode.REFERRAL || !followsReferrals(session, options)) {
    throw new LdapError(`${request.name} ${dn}`, result);
  }
  const other = yield* openReferral(session, result.referrals);
  try {
    return yield* operate(other, other.url.dn || dn, build, options);
  } finally {
    other.close();
  }
}
