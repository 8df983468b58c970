import { lazyRequire } from "@pike/net/internal";
import loaders from "./loaders.cjs";

export const charset = lazyRequire(loaders.charset as () => typeof import("@pike/charset"));
export const dns = lazyRequire(loaders.dns as () => typeof import("@pike/dns"));
export const dnsInternal = lazyRequire(loaders.dnsInternal as () => typeof import("@pike/dns/internal"));
export const mediaTypes = lazyRequire(loaders.mediaTypes as () => { types: Record<string, string | undefined> });
export const postalMime = lazyRequire(loaders.postalMime as () => typeof import("postal-mime"));
