import type { ModeChange } from "./events.js";

const UPPER_CASE: Partial<Record<string, RegExp>> = {
  rfc1459: /[A-^]/g,
  "rfc1459-strict": /[A-\]]/g,
  "strict-rfc1459": /[A-\]]/g,
};

/** What a server says of itself in RPL_ISUPPORT, with RFC 1459's values for what it leaves out. */
export class Features {
  readonly values = new Map<string, string>();

  add(tokens: readonly string[]): void {
    for (const token of tokens) {
      const [key] = token.split("=", 1);
      const byteOf = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
      if (key.startsWith("-")) this.values.delete(key.slice(1));
      else this.values.set(key, token.slice(key.length + 1).replace(/\\x([\da-f]{2})/gi, byteOf));
    }
  }

  /** The same text for any two names that the server takes to be one. */
  fold(name: string): string {
    const mapping = this.values.get("CASEMAPPING") ?? "rfc1459";
    if (mapping === "rfc7613" || mapping === "rfc8265") return name.normalize().toLowerCase();
    return name.replace(UPPER_CASE[mapping] ?? /[A-Z]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 32));
  }

  /** The modes that a member can have, highest first, and the signs that stand for them before a nick. */
  get ranks(): { modes: string; signs: string } {
    const [, modes = "", signs = ""] = /^\(([^)]*)\)(.*)$/.exec(this.values.get("PREFIX") ?? "(ov)@+") ?? [];
    return { modes, signs };
  }

  isChannel(name: string): boolean {
    return name !== "" && (this.values.get("CHANTYPES") ?? "#&").includes(name[0]);
  }

  /** The channel in a target such as `@#ops`, which reaches only members of that rank. */
  withoutRank(target: string): string {
    const signs = this.values.get("STATUSMSG") ?? "";
    return target !== "" && signs.includes(target[0]) && this.isChannel(target.slice(1)) ? target.slice(1) : target;
  }

  isListMode(mode: string): boolean {
    return this.#modeKinds[0].includes(mode);
  }

  parseModes(target: string, [letters = "", ...rest]: readonly string[]): ModeChange[] {
    const [lists, always = "", whenSet = ""] = this.#modeKinds;
    const withArgument = lists + always + this.ranks.modes;
    const changes = [];
    let isSet = true;
    let used = 0;
    for (const mode of letters) {
      if (mode === "+" || mode === "-") {
        isSet = mode === "+";
      } else {
        const hasArgument = withArgument.includes(mode) || (isSet && whenSet.includes(mode));
        changes.push({ mode, isSet, argument: hasArgument && this.isChannel(target) ? rest[used++] : undefined });
      }
    }
    return changes;
  }

  get #modeKinds(): string[] {
    return (this.values.get("CHANMODES") ?? "beI,k,l,imnpst").split(",");
  }
}
