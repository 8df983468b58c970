import {
  NetworkError,
  type CallOptions as BaseCallOptions,
  type Mode,
  type Op,
  type Result,
  type Sequence,
} from "@pike/core";
import type { Tls, TlsInfo } from "@pike/net";
import type { Backend } from "@pike/net/internal";
import { ResultCode } from "../wire/constants.js";
import { groupAttributes, type Attributes, type Entry } from "../wire/entry.js";
import { LdapError, type LdapResult } from "../wire/errors.js";
import { changeRequest, compareRequest, type Change, type Modification } from "../wire/requests.js";
import type { ExtendedResult } from "../wire/responses.js";
import type { AttributeType } from "../wire/schema.js";
import type { LdapUrl } from "../wire/url.js";
import type { Value } from "../wire/values.js";
import * as directory from "./directory.js";
import type {
  AuthenticateOptions,
  ChangePasswordOptions,
  DeleteOptions,
  ModifyDnOptions,
  ModifyOptions,
  OperationOptions,
  ReadOptions,
  CallOptions,
  SaslAuth,
  SearchOptions,
  SearchResult,
  SearchSummary,
} from "./options.js";
import { operate } from "./referrals.js";
import { Search, searchAll } from "./search.js";
import type { Session } from "./session.js";

/** A client whose calls return promises. */
export type Client = GenericClient<"async">;
/** A client whose calls block. */
export type ClientSync = GenericClient<"sync">;

/** One connection to a directory, on which many operations may be in flight. It never reconnects; a pool does. */
export class GenericClient<M extends Mode> {
  readonly #backend: Backend<M>;
  readonly #session: Session;
  #release: (() => void) | undefined;

  /** @internal */
  constructor(backend: Backend<M>, session: Session, release: () => void = () => session.close()) {
    this.#backend = backend;
    this.#session = session;
    this.#release = release;
  }

  /** The URL of the server that answered. */
  get url(): LdapUrl {
    return structuredClone(this.#session.url);
  }

  /** Whether the connection still works, as far as is known. */
  get isOpen(): boolean {
    return this.#release !== undefined && this.#session.connection.isOpen;
  }

  /** What the TLS handshake agreed, if there was one. */
  get tls(): TlsInfo | undefined {
    return this.#session.connection.stream.tls;
  }

  /** The DN of the simple bind in force. After a SASL bind, ask {@link whoAmI}. */
  get boundDn(): string | undefined {
    const { auth } = this.#session;
    return auth && !("mechanism" in auth) ? auth.user : undefined;
  }

  /** Upgrades to TLS. A failure closes the connection. */
  startTls(tls: Tls = {}, options?: BaseCallOptions): Result<M, void> {
    return this.#run("start TLS", options, (session) => session.startTls(tls));
  }

  /** A simple bind. Two empty strings make the connection anonymous, and so does a bind that the server refuses. */
  bind(dn: string, password: string | Uint8Array, options?: CallOptions): Result<M, LdapResult> {
    return this.#run("bind", options, (session) => session.bind({ user: dn, password }, options?.controls));
  }

  /** A SASL bind. `EXTERNAL` uses the client certificate or, over `ldapi:`, the process's user. */
  bindSasl(auth: SaslAuth, options?: CallOptions): Result<M, LdapResult> {
    return this.#run("bind", options, (session) => session.bind(auth, options?.controls));
  }

  /**
   * Finds a user, checks the password on a separate connection, and returns the user's entry. An unknown user, a wrong
   * password and an empty one all throw `INVALID_CREDENTIALS`.
   */
  authenticate(user: string, password: string, options: AuthenticateOptions = {}): Result<M, Entry> {
    return this.#run("authenticate", options, function* (session) {
      return yield* directory.checkPassword(
        session,
        yield* directory.findUser(session, user, password, options),
        password,
      );
    });
  }

  /** The entries of all pages. If the server cuts the result short it throws, with the `entries` that came. */
  search(base: string, options: SearchOptions = {}): Result<M, SearchResult> {
    return this.#run("search", options, (session) => searchAll(session, base, options));
  }

  /**
   * Entries as they arrive, in constant memory. Leaving the loop abandons the search. `timeout` is for each entry, and
   * the summary is complete once the loop has ended.
   */
  iterate(base: string, options: SearchOptions = {}): Sequence<M, Entry> & SearchSummary {
    const search = new Search(() => this.#ownSession(), base, options);
    return search.describe(this.#backend.iterate(search, "search", options, this.#session.options.timeout));
  }

  /** One entry, or `undefined` if it does not exist or does not match the filter. */
  read(dn: string, options: ReadOptions = {}): Result<M, Entry | undefined> {
    return this.#run("read an entry", options, (session) => directory.read(session, dn, options));
  }

  /** The values of one attribute as text: none if it, or the entry, is missing. */
  readAttr(dn: string, attribute: string, options: Omit<ReadOptions, "attributes"> = {}): Result<M, string[]> {
    return this.#run("read an attribute", options, (session) => directory.readAttr(session, dn, attribute, options));
  }

  /** Whether the attribute has the value, by the server's matching rule. */
  compare(dn: string, attribute: string, value: Value, options: OperationOptions = {}): Result<M, boolean> {
    return this.#run("compare", options, function* (session) {
      const result = yield* operate(session, dn, (target) => compareRequest(target, attribute, value), options);
      if (result.resultCode === ResultCode.SUCCESS)
        throw new LdapError("compare, as the answer is neither true nor false", result);
      return result.resultCode === ResultCode.COMPARE_TRUE;
    });
  }

  /** Creates an entry. */
  add(dn: string, attributes: Attributes, options?: OperationOptions): Result<M, LdapResult> {
    return this.apply({ type: "add", dn, attributes }, options);
  }

  /** Changes an entry's attributes: all of the steps, in order, or none. */
  modify(dn: string, modifications: readonly Modification[], options?: ModifyOptions): Result<M, LdapResult> {
    return this.apply({ type: "modify", dn, modifications }, options);
  }

  /** Renames an entry, and moves it if there is a `newSuperior`. */
  modifyDn(dn: string, newRdn: string, options: ModifyDnOptions = {}): Result<M, LdapResult> {
    const { deleteOldRdn = true, newSuperior } = options;
    return this.apply({ type: "modifyDn", dn, newRdn, deleteOldRdn, newSuperior }, options);
  }

  /** Removes an entry. */
  delete(dn: string, options?: DeleteOptions): Result<M, LdapResult> {
    return this.apply({ type: "delete", dn }, options);
  }

  /** Carries out a change, such as one from {@link parseLdifChanges}. */
  apply(change: Change, options: OperationOptions = {}): Result<M, LdapResult> {
    return this.#run("change an entry", options, (session) => {
      const controls = [...(change.controls ?? []), ...(options.controls ?? [])];
      // A referral encodes the change again, by when an iterator would be spent.
      const settled = change.type === "add" ? { ...change, attributes: groupAttributes(change.attributes) } : change;
      return operate(session, change.dn, (dn) => changeRequest({ ...settled, dn }), { ...options, controls });
    });
  }

  /** Any extended operation. */
  extended(oid: string, value?: Uint8Array, options: CallOptions = {}): Result<M, ExtendedResult> {
    return this.#run("run an extended operation", options, (session) =>
      directory.extended(session, oid, value, options),
    );
  }

  /** Who the server takes you for (RFC 4532), such as `dn:cn=admin,dc=example`. It is empty when anonymous. */
  whoAmI(options: CallOptions = {}): Result<M, string> {
    return this.#run("ask who I am", options, (session) => directory.whoAmI(session, options));
  }

  /** Changes a password (RFC 3062). Returns the new one if the server made it up. */
  changePassword(options: ChangePasswordOptions): Result<M, string | undefined> {
    return this.#run("change a password", options, (session) => directory.changePassword(session, options));
  }

  /** The entry in which the server describes itself. It is cached until the next bind or StartTLS. */
  getRootDse(options?: BaseCallOptions): Result<M, Entry> {
    return this.#run("read the root DSE", options, directory.rootDse);
  }

  /** The values of one attribute of the root DSE, cached likewise. */
  getRootDseAttr(attribute: string, options?: BaseCallOptions): Result<M, string[]> {
    return this.#run("read the root DSE", options, (session) => directory.rootDseAttr(session, attribute));
  }

  /** The OIDs of the controls that the server supports. */
  getSupportedControls(options?: BaseCallOptions): Result<M, Set<string>> {
    return this.#run("read the root DSE", options, function* (session) {
      return new Set(yield* directory.rootDseAttr(session, "supportedControl"));
    });
  }

  /** An attribute type from the server's schema, by name or OID. The schema is read once. */
  getAttrTypeDescr(name: string, options?: BaseCallOptions): Result<M, AttributeType | undefined> {
    return this.#run("read the schema", options, (session) => directory.attributeType(session, name));
  }

  /** Abandons every operation in flight; each throws `ABANDONED`. To abandon just one, abort its `signal`. */
  abandon(): Result<M, void> {
    return this.#run("abandon", undefined, function* (session) {
      for (const search of session.searches) search.abandon();
      session.connection.abandonAll();
    });
  }

  /** Unbinds and closes the connection, even one that a pool lent. */
  unbind(): Result<M, void> {
    if (this.#release) this.#session.close();
    return this.close();
  }

  /** Unbinds and closes, or gives a pool's connection back. Operations in flight fail. */
  close(): Result<M, void> {
    return this.#backend.run(this.#close(), "close");
  }

  /** Closes, for `using`. */
  [Symbol.dispose](): void {
    const release = this.#release;
    this.#release = undefined;
    release?.();
  }

  /** Closes, for `await using`. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }

  *#close(): Op<void> {
    this[Symbol.dispose]();
  }

  #ownSession(): Session {
    if (this.#release) return this.#session;
    throw new NetworkError("CLOSED", "The LDAP client is closed");
  }

  #run<T>(action: string, options: BaseCallOptions | undefined, start: (session: Session) => Op<T>): Result<M, T> {
    return this.#backend.run(this.#op(start), action, options, this.#session.options.timeout);
  }

  *#op<T>(start: (session: Session) => Op<T>): Op<T> {
    const session = this.#ownSession();
    session.calls++;
    try {
      return yield* start(session);
    } finally {
      session.calls--;
    }
  }
}
