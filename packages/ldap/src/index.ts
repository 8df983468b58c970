export type { Client, ClientSync, GenericClient } from "./client/client.js";
export { connect, connectSync } from "./client/connect.js";
export type {
  Auth,
  AuthenticateOptions,
  CallOptions,
  ChangePasswordOptions,
  ConnectOptions,
  DeleteOptions,
  ModifyDnOptions,
  ModifyOptions,
  OperationOptions,
  ReadOptions,
  SaslAuth,
  SearchOptions,
  SearchResult,
  SearchSummary,
} from "./client/options.js";
export { createPool, createPoolSync } from "./client/pool.js";
export type { GenericPool, GetConnectionOptions, Pool, PoolOptions, PoolSync } from "./client/pool.js";
export type { Urls } from "./client/session.js";
export { ControlOid, ResultCode, SyntaxOid, WellKnownGuid } from "./wire/constants.js";
export type { Control, SortKey, VlvRequest, VlvResponse } from "./wire/controls.js";
export { canonicalizeDn, dn, escapeDnValue, formatDn, parseDn, type Rdn } from "./wire/dn.js";
export { Entry, type Attributes } from "./wire/entry.js";
export { errorString, FilterError, LdapError, type LdapResult } from "./wire/errors.js";
export { escapeFilterValue, filter, formatFilter, type Filter } from "./wire/filter.js";
export { formatLdif, streamLdif, type FormatLdifOptions } from "./wire/format-ldif.js";
export { parseFilter, unescapeFilterValue } from "./wire/parse-filter.js";
export { parseLdif, parseLdifChanges, type ParseLdifOptions } from "./wire/parse-ldif.js";
export type { Change, Modification } from "./wire/requests.js";
export type { ExtendedResult } from "./wire/responses.js";
export type { AttributeType } from "./wire/schema.js";
export { formatLdapUrl, parseLdapUrl, type LdapUrl, type Scope } from "./wire/url.js";
export { formatFileTime, formatGuid, formatSid, parseGuid, parseSid, type Value } from "./wire/values.js";
