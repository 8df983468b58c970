// Name constraints, RFC 5280 §4.2.1.10.
import { toBytes, toText } from "@pike/buffer";
import { BerReader, BerWriter } from "@pike/buffer/ber";
import { EXPLICIT, extensionReader, Oid, readGeneralName, readList, type Fields, type GeneralName } from "./fields.js";
import { NameKind, readDistinguishedName } from "./names.js";

const DIRECTORY_NAME = 4;

/** Whether `issuer` may vouch for all names of `subject`. A constraint that cannot be judged is not met. */
export function meetsNameConstraints(subject: Fields, issuer: Fields): boolean {
  const reader = extensionReader(issuer.extensions, Oid.nameConstraints)?.enter();
  if (!reader) return true;
  const readSubtree = (): GeneralName => {
    const base = readGeneralName(reader.enter());
    reader.leave();
    return base;
  };
  const [permitted, excluded] = [EXPLICIT, EXPLICIT + 1].map((tag) =>
    reader.peekTag() === tag ? readList(reader, readSubtree, tag) : [],
  );
  const names = [...subject.altNames];
  if (subject.subjectDer.length > 2) names.push({ kind: DIRECTORY_NAME, value: subject.subjectDer });
  if (subject.subject.email) names.push({ kind: NameKind.email, value: toBytes(subject.subject.email) });
  return names.every((name) => {
    const [allowed, barred] = [permitted, excluded].map((bases) => bases.filter(({ kind }) => kind === name.kind));
    return (
      (allowed.length === 0 || allowed.some((base) => isWithin(name, base.value) === true)) &&
      barred.every((base) => isWithin(name, base.value) === false && !wildcardReaches(name, base.value))
    );
  });
}

const lowerText = (bytes: Uint8Array): string => toText(bytes, "latin1").toLowerCase().replace(/\.$/, "");

function isWithin({ kind, value }: GeneralName, base: Uint8Array): boolean | undefined {
  const [name, domain] = [lowerText(value), lowerText(base)];
  const isHost = (host: string): boolean => (domain.startsWith(".") ? host.endsWith(domain) : host === domain);
  switch (kind) {
    case NameKind.dns:
      return domain === "" || isHost(name) || name.endsWith(`.${domain}`);
    case NameKind.email:
      return domain.includes("@") ? name === domain : isHost(name.slice(name.lastIndexOf("@") + 1));
    case NameKind.uri:
      return URL.canParse(name) ? isHost(new URL(name).hostname) : undefined;
    case NameKind.ip:
      return (
        base.length === 2 * value.length && value.every((byte, at) => !((byte ^ base[at]) & base[value.length + at]))
      );
    case DIRECTORY_NAME: {
      const [parts, prefix] = [value, base].map(partsOf);
      return prefix.every((part, at) => part === parts[at]);
    }
    default:
      return undefined;
  }
}

function wildcardReaches({ kind, value }: GeneralName, base: Uint8Array): boolean {
  return kind === NameKind.dns && lowerText(value) === lowerText(base).replace(/^[^.]+/, "*");
}

/** The parts of a distinguished name, in a form that ignores the type of string, case and spacing. */
function partsOf(der: Uint8Array): string[] {
  const reader = new BerReader(der);
  return readList(reader, () => {
    const part = new BerWriter().begin().writeElement(reader.readElement()).end().drain();
    return JSON.stringify(readDistinguishedName(part)).toLowerCase().replace(/ +/g, " ");
  });
}
