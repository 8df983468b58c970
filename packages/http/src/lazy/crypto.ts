export const crypto = (): typeof import("node:crypto") => process.getBuiltinModule("node:crypto");
