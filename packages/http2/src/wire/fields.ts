// RFC 9113 §8.2 and §8.3: what a header list may hold.
import { FormatError } from "@pike/core";
import type { Field, FieldInput } from "@pike/hpack";

const NAME = /^[a-z0-9!#$%&'*+.^_`|~-]+$/;
const BAD_VALUE = /[\0\r\n\u0100-\uffff]/;

/** Fields that speak of an HTTP/1.1 connection. */
export const CONNECTION_FIELDS: ReadonlySet<string> = new Set([
  "connection",
  "keep-alive",
  "proxy-connection",
  "transfer-encoding",
  "upgrade",
]);

/** Checks a caller's field, and gives it as it is sent. */
export function outgoingField([name, value, flags]: FieldInput): FieldInput {
  const lowerName = String(name).toLowerCase();
  if (!NAME.test(lowerName) || CONNECTION_FIELDS.has(lowerName)) {
    throw new TypeError(`Cannot send a header named ${JSON.stringify(name)} over HTTP/2`);
  }
  return [lowerName, outgoingValue(lowerName, value), flags];
}

export function outgoingValue(name: string, value: string): string {
  if (typeof value === "string" && !BAD_VALUE.test(value)) return value.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, "");
  throw new TypeError(`The value of ${name} must be a string without CR, LF, NUL or characters above U+00FF`);
}

/** Takes `:status` off the front of a response's fields. */
export function takeStatus(fields: Field[]): number {
  const first = fields.shift();
  if (first?.[0] !== ":status" || !/^[1-9]\d\d$/.test(first[1]) || first[1] === "101") {
    throw malformed("BAD_STATUS", "it has no valid :status");
  }
  return Number(first[1]);
}

/** Checks received fields, and returns the content-length among them. */
export function checkIncoming(fields: readonly Field[]): number | undefined {
  let length: number | undefined;
  for (const [name, value] of fields) {
    if (!NAME.test(name) || BAD_VALUE.test(value) || CONNECTION_FIELDS.has(name)) {
      throw malformed("BAD_HEADER", `its header ${JSON.stringify(name.slice(0, 60))} is not allowed or is malformed`);
    }
    if (name !== "content-length") continue;
    if (!/^\d{1,15}$/.test(value) || (length ?? Number(value)) !== Number(value)) {
      throw malformed("BAD_LENGTH", "its content-length is not one whole number");
    }
    length = Number(value);
  }
  return length;
}

export function malformed(code: string, reason: string): FormatError {
  return new FormatError(code, `Cannot read the HTTP/2 response: ${reason}`);
}
