// Prints the ms that importing @pike/charset and decoding one string add to a script. It is a file, and not text for
// --eval, so that Node's module loader has already done what it does for an empty script.
const bytes = Buffer.from(process.argv[3], "hex");
const start = performance.now();
const { decode } = await import("@pike/charset");
decode(bytes, process.argv[2]);
const elapsed = performance.now() - start;
console.log(elapsed);
