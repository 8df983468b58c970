import { mediaTypes } from "../lazy/index.js";

/** The extension of a file's name, in lower case and without its dot; `""` if it has none. */
export function filenameToExtension(filename: string): string {
  const dot = filename.lastIndexOf(".");
  const start = Math.max(filename.lastIndexOf("/"), filename.lastIndexOf("\\")) + 1;
  return dot > start ? filename.slice(dot + 1).toLowerCase() : "";
}

/** The media type for an extension, with or without its dot. One that is unknown is `application/octet-stream`. */
export function extensionToType(extension: string): string {
  return mediaTypes().types[extension.replace(/^\./, "").toLowerCase()] ?? "application/octet-stream";
}

/** The media type for a file's name or path. */
export function filenameToType(filename: string): string {
  return extensionToType(filenameToExtension(filename));
}

/** `text/html` of `Text/HTML; charset=utf-8`. */
export function essenceOf(contentType: string | undefined): string | undefined {
  return contentType?.split(";", 1)[0].trim().toLowerCase();
}
