import { fromNodeStream } from "@pike/net";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Duplex } from "node:stream";

// What `iconv -c` does, for one request after another: a line "from to length", and that many bytes.
const SERVER = `
import sys
from ctypes import CDLL, addressof, byref, c_size_t, c_ssize_t, c_void_p, create_string_buffer, string_at
libc = CDLL("libc.so.6")
libc.iconv_open.restype = c_ssize_t
for line in sys.stdin.buffer:
    source, target, length = line.split()
    converter = c_void_p(libc.iconv_open(target + b"//IGNORE", source))
    assert converter.value != c_void_p(-1).value, line
    data, output = create_string_buffer(sys.stdin.buffer.read(int(length))), create_string_buffer(8 * int(length) + 64)
    at, left = c_void_p(addressof(data)), c_size_t(int(length))
    to, room = c_void_p(addressof(output)), c_size_t(len(output))
    while left.value:
        before = left.value
        libc.iconv(converter, byref(at), byref(left), byref(to), byref(room))
        if left.value == before: at.value, left.value = at.value + 1, before - 1
    libc.iconv(converter, None, None, byref(to), byref(room))
    libc.iconv_close(converter)
    size = len(output) - room.value
    sys.stdout.buffer.write(b"%d\\n" % size + string_at(output, size))
    sys.stdout.buffer.flush()
`;

/** glibc's iconv(3) in one process, since starting the program hundreds of times costs more than all the converting. */
export function startIconv() {
  const child = spawn("python3", ["-c", SERVER], { stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const link = fromNodeStream(Duplex.from({ readable: child.stdout, writable: child.stdin }));
  return {
    /** Leaves out what cannot be converted. Make one call at a time. */
    async convert(from, to, input) {
      await link.writeLine(`${from} ${to} ${Buffer.byteLength(input)}`);
      await link.write(input);
      return link.readExactly(Number((await link.readLine()) ?? NaN));
    },
    async stop() {
      await link.end();
      await exited;
    },
  };
}
