export const MAX_NAME_LENGTH = 1000;

/** Modified UTF-7 (RFC 3501 §5.1.3). */
export function encodeName(name: string): string {
  return name.replace(/&|[^ -~]+/g, (run) => {
    const base64 = run === "&" ? "" : Buffer.from(run, "utf16le").swap16().toString("base64url");
    return `&${base64.replaceAll("_", ",").replaceAll("-", "+")}-`;
  });
}

/** What is not modified UTF-7, such as `R&D` or plain UTF-8 from a careless client, stands for itself. */
export function decodeName(text: string): string {
  const name = text.replace(/&([A-Za-z\d+,]*)-/g, (run, base64: string) => {
    if (base64 === "") return "&";
    const bytes = Buffer.from(base64.replaceAll(",", "/"), "base64");
    return bytes.length % 2 === 0 ? bytes.swap16().toString("utf16le") : run;
  });
  return normalizeInbox(encodeName(name) === text ? name : text);
}

export function normalizeInbox(name: string): string {
  return name.replace(/^inbox(?=\/|$)/i, "INBOX");
}

/** Whether a store may see `name`. None of these can lead out of a folder when it is used as a relative path. */
export function isSafeName(name: string): boolean {
  if (name.length > MAX_NAME_LENGTH || /[\p{Cc}\p{Cs}\\*%]/u.test(name)) return false;
  return name.split("/").every((level) => level !== "" && level !== "." && level !== "..");
}

/** `a` and `a/b` for `a/b/c`. */
export function parentsOf(name: string): string[] {
  return [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));
}

/** A test for LIST's wildcards. It never backtracks, as a regular expression would. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const steps = pattern.replace(/[*%]+/g, (run) => (run.includes("*") ? "*" : "%")).split("");
  return (name) => {
    // Whether the steps so far can match the first `i` characters.
    const reached = new Uint8Array(name.length + 1);
    reached[0] = 1;
    for (const step of steps) {
      if (step === "*" || step === "%") {
        for (let i = 0; i < name.length; i++) if (step === "*" || name[i] !== "/") reached[i + 1] |= reached[i];
      } else {
        for (let i = name.length; i >= 0; i--) reached[i] = name[i - 1] === step ? reached[i - 1] : 0;
        if (!reached.includes(1)) return false;
      }
    }
    return reached[name.length] === 1;
  };
}
