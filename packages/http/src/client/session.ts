import type { Mode, Op, Result } from "@pike/core";
import { asyncBackend, blockingBackend, type Backend } from "@pike/net/internal";
import { Agent } from "./agent.js";
import { Call } from "./call.js";
import { CookieJar } from "./cookie-jar.js";
import { Downloader, type Download } from "./download.js";
import { toPath } from "./files.js";
import { checkOptionNames, REQUEST_OPTIONS, SESSION_OPTIONS } from "./options.js";
import type { DownloadOptions, RequestOptions, SessionOptions } from "./options.js";
import { GenericOpenResponse, HttpError, type HttpResponse } from "./response.js";

const DEFAULT_TOTAL_TIMEOUT = 300_000;

/** A request whose response is streamed. */
export interface OpenOptions<M extends Mode = "async"> extends RequestOptions<M> {
  /** Defaults to `"GET"`. */
  method?: string;
}

/** Makes a session: a pool of connections, a cookie jar, and defaults for its requests. */
export function createSession(options: SessionOptions = {}): Session {
  return new GenericSession(asyncBackend, options);
}

/** The blocking form of {@link createSession}. */
export function createSessionSync(options: SessionOptions = {}): SessionSync {
  return new GenericSession(blockingBackend, options);
}

/** A session in either mode. Its methods do what the functions of the same names do. */
export class GenericSession<M extends Mode> {
  /** The session's cookies. With the option `cookies: false`, the jar is not used. */
  readonly cookies: CookieJar;
  readonly #backend: Backend<M>;
  readonly #agent: Agent;
  readonly #timeout: number | undefined;

  /** @internal */
  constructor(backend: Backend<M>, options: SessionOptions) {
    checkOptionNames(options, SESSION_OPTIONS);
    const { cookies, ...rest } = options;
    this.cookies = cookies || new CookieJar();
    this.#backend = backend;
    this.#agent = new Agent(backend, cookies === false ? rest : { ...rest, cookies: this.cookies });
    this.#timeout = options.timeout;
  }

  /** Sends a request with any method. An error status is a response like any other. */
  request(method: string, url: string | URL, options: RequestOptions<M> = {}): Result<M, HttpResponse> {
    return this.#run(this.#request(method, url, options), url, options);
  }

  /** Sends a GET request. */
  getUrl(url: string | URL, options?: RequestOptions<M>): Result<M, HttpResponse> {
    return this.request("GET", url, options);
  }

  /** Sends a POST request. */
  postUrl(url: string | URL, options?: RequestOptions<M>): Result<M, HttpResponse> {
    return this.request("POST", url, options);
  }

  /** Sends a PUT request. */
  putUrl(url: string | URL, options?: RequestOptions<M>): Result<M, HttpResponse> {
    return this.request("PUT", url, options);
  }

  /** Sends a DELETE request. */
  deleteUrl(url: string | URL, options?: RequestOptions<M>): Result<M, HttpResponse> {
    return this.request("DELETE", url, options);
  }

  /** The body of a GET request's response. A status outside 200 to 299 is an `HttpError`. */
  getUrlData(url: string | URL, options: RequestOptions<M> = {}): Result<M, Uint8Array> {
    return this.#run(this.#data("GET", url, options), url, options);
  }

  /** The body of a POST request's response. A status outside 200 to 299 is an `HttpError`. */
  postUrlData(url: string | URL, options: RequestOptions<M> = {}): Result<M, Uint8Array> {
    return this.#run(this.#data("POST", url, options), url, options);
  }

  /** The body of a PUT request's response. A status outside 200 to 299 is an `HttpError`. */
  putUrlData(url: string | URL, options: RequestOptions<M> = {}): Result<M, Uint8Array> {
    return this.#run(this.#data("PUT", url, options), url, options);
  }

  /** The body of a DELETE request's response. A status outside 200 to 299 is an `HttpError`. */
  deleteUrlData(url: string | URL, options: RequestOptions<M> = {}): Result<M, Uint8Array> {
    return this.#run(this.#data("DELETE", url, options), url, options);
  }

  /** Sends a request, and returns once the response's head is in. The body is an iterable of chunks. */
  openUrl(url: string | URL, options: OpenOptions<M> = {}): Result<M, GenericOpenResponse<M>> {
    return this.#run(this.#open(url, options), url, options);
  }

  /** Saves a GET request's response to a file. A status outside 200 to 299 is an `HttpError`. */
  downloadUrl(url: string | URL, file: string | URL, options: DownloadOptions<M> = {}): Result<M, Download> {
    return this.#run(this.#download(url, file, options), url, options, Infinity);
  }

  /** Closes the idle connections, and the others as their requests finish. New requests fail. */
  close(): void {
    this.#agent.close();
  }

  /** Calls `close`. */
  [Symbol.dispose](): void {
    this.close();
  }

  #run<T>(op: Op<T>, url: string | URL, options: RequestOptions<M>, timeout = DEFAULT_TOTAL_TIMEOUT): Result<M, T> {
    return this.#backend.run(op, this.#agent.targets.describe(url), options, this.#timeout ?? timeout);
  }

  *#request(method: string, url: string | URL, options: RequestOptions<M>): Op<HttpResponse> {
    checkOptionNames(options, REQUEST_OPTIONS);
    return yield* this.#agent.request(method, url, options);
  }

  *#data(method: string, url: string | URL, options: RequestOptions<M>): Op<Uint8Array> {
    const response = yield* this.#request(method, url, options);
    if (!response.ok) throw new HttpError(response);
    return response.body;
  }

  *#open(url: string | URL, own: OpenOptions<M>): Op<GenericOpenResponse<M>> {
    const { method = "GET", ...options } = own;
    checkOptionNames(options, REQUEST_OPTIONS);
    const reader = yield* this.#agent.open(method, url, options);
    const { signal, timeout = this.#timeout } = options;
    return new GenericOpenResponse(this.#backend, reader, { signal, timeout });
  }

  *#download(url: string | URL, file: string | URL, options: DownloadOptions<M>): Op<Download> {
    checkOptionNames(options, REQUEST_OPTIONS);
    return yield* new Downloader(this.#backend, new Call(this.#agent, "GET", url, options), toPath(file)).run();
  }
}

/** A session whose calls give promises. */
export type Session = GenericSession<"async">;

/** A session whose calls block. */
export type SessionSync = GenericSession<"sync">;
