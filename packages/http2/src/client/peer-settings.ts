import { violation } from "../wire/block-joiner.js";
import { DEFAULT_FRAME_SIZE, DEFAULT_WINDOW, LARGEST_FRAME_SIZE, MAX_31_BITS, SettingId } from "../wire/frame.js";
import type { Settings } from "../wire/frame.js";

/** What holds for a server until it says otherwise. Most serve 100 streams at once, and refuse those beyond. */
export const ASSUMED_SETTINGS: Readonly<Settings> = {
  headerTableSize: 4096,
  enablePush: 0,
  maxConcurrentStreams: 100,
  initialWindowSize: DEFAULT_WINDOW,
  maxFrameSize: DEFAULT_FRAME_SIZE,
  maxHeaderListSize: Infinity,
};

const RANGES: Partial<Record<keyof Settings, [min: number, max: number, code: string]>> = {
  enablePush: [0, 0, "PROTOCOL_ERROR"],
  initialWindowSize: [0, MAX_31_BITS, "FLOW_CONTROL_ERROR"],
  maxFrameSize: [DEFAULT_FRAME_SIZE, LARGEST_FRAME_SIZE, "PROTOCOL_ERROR"],
};

/** Checks one of a server's settings, and gives its name; `undefined` for one that is to be ignored. */
export function checkSetting(id: number, value: number): keyof Settings | undefined {
  const name = (Object.keys(SettingId) as (keyof Settings)[]).find((key) => SettingId[key] === id);
  const range = name && RANGES[name];
  if (range && (value < range[0] || value > range[1])) throw violation(range[2], `its ${name} is ${value}`);
  return name;
}
