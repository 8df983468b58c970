// The public types are computed from the tables, so they cannot differ from the coding. The tables and the types that
// read them stay unexported on purpose: their notation is no part of the API.
import type { CALLS, EVENTS, STRUCTURES } from "./table.js";

type Structures = typeof STRUCTURES;

interface Primitives<IsInput> {
  int8: number;
  int16: number;
  int32: number;
  float: number;
  bool: boolean;
  string: string;
  secret: string;
  bytes: IsInput extends true ? Uint8Array | string : Uint8Array;
  time: Date;
  infoType: keyof Structures["MiscInfo"]["oneOf"];
}

type Named<IsInput> = { [N in keyof Structures]: Compound<Structures[N], IsInput> };

/** The value that a shape of the table stands for. Going in, flags that are not set may be left out. */
// prettier-ignore
type Value<S, IsInput = false> =
  S extends keyof Primitives<IsInput> ? Primitives<IsInput>[S]
  : S extends keyof Structures ? Named<IsInput>[S]
  : S extends `${infer Item}[]` ? (IsInput extends true ? readonly Value<Item, true>[] : Value<Item>[])
  : never;

// prettier-ignore
type Compound<S, IsInput = false> =
  S extends readonly (infer Flag extends string)[] ? (IsInput extends true ? Partial<Record<Flag, boolean>> : Record<Flag, boolean>)
  : S extends { oneOf: infer Cases }
    ? { [K in keyof Cases]: Cases[K] extends readonly [number, infer Tail] ? Record<"type", K> & Record<"value", Value<Tail, IsInput>> : never }[keyof Cases]
  : { -readonly [K in keyof S]: Value<S[K], IsInput> };

/** The name of one of Protocol A's structures, such as `"TextStat"`. */
export type StructureName = keyof Structures;

/** A structure as the server sends it, such as `Structure<"Membership">`. */
export type Structure<N extends StructureName> = Value<N>;

/** A structure as a call takes it. */
export type StructureInput<N extends StructureName> = Value<N, true>;

/** The name of a call: the specification's, in camel case. */
export type CallName = keyof typeof CALLS;

/** The arguments of a call, by name. */
export type CallArguments<N extends CallName> = Compound<(typeof CALLS)[N][1], true>;

/** What a call returns. */
export type CallResult<N extends CallName> = (typeof CALLS)[N] extends readonly [number, unknown, infer Shape]
  ? Value<Shape>
  : undefined;

/** The name of an asynchronous message: the specification's, in camel case and without `async-`. */
export type EventName = keyof typeof EVENTS;

/** An asynchronous message. Testing `type` narrows it. */
export type SessionEvent<N extends EventName = EventName> = N extends EventName
  ? Record<"type", N> & Compound<(typeof EVENTS)[N][1]>
  : never;
