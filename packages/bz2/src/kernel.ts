import { base64 } from "./kernel.generated.js";

// Node's types lack WebAssembly, and the DOM's would bring much else.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

interface Global {
  readonly value: number;
}

/** The exports of kernel/index.ts. Places are addresses in its memory. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  INPUT: Global;
  PACKED: Global;
  OUTPUT: Global;
  updateCrc(crc: number, source: number, length: number): number;
  /** Both return the length of their output, and set `consumed`. A run with no count makes `expandRuns` return -1. */
  collapseRuns(source: number, length: number, target: number, room: number, isLast: boolean): number;
  expandRuns(source: number, length: number, target: number, room: number): number;
  consumed: Global;
  /** From PACKED to a whole number of bytes at OUTPUT. */
  encodeBlock(length: number, crc: number): number;
  /** Both read INPUT from `bit`, return a status, and set `position`. */
  readHeader(bit: number, length: number): number;
  readSymbols(bit: number, length: number): number;
  position: Global;
  blockCrc: Global;
  isRandomised: Global;
  origin: Global;
  blockLength: Global;
  /** From the symbols that were read to PACKED. */
  unsortBlock(length: number, origin: number): void;
}

/** An instance of the WebAssembly module, with memory for one block. */
export interface Kernel {
  readonly wasm: Exports;
  readonly bytes: Uint8Array;
  readonly input: number;
  readonly packed: number;
  readonly output: number;
}

let compiled: object | undefined;
let spare: Kernel | undefined;

/** A kernel for the caller alone. One that is never released is collected as garbage. */
export function acquireKernel(): Kernel {
  const kernel = spare ?? instantiate();
  spare = undefined;
  return kernel;
}

export function releaseKernel(kernel: Kernel): void {
  spare = kernel;
}

export function withKernel<T>(use: (kernel: Kernel) => T): T {
  const kernel = acquireKernel();
  const result = use(kernel);
  releaseKernel(kernel);
  return result;
}

function instantiate(): Kernel {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
  const wasm = new WebAssembly.Instance(compiled).exports as Exports;
  return {
    wasm,
    bytes: new Uint8Array(wasm.memory.buffer),
    input: wasm.INPUT.value,
    packed: wasm.PACKED.value,
    output: wasm.OUTPUT.value,
  };
}
