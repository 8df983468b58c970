import { CRC_TABLES, get, set } from "./memory";

// Table k holds the CRC of each byte followed by k zeros, so that 16 bytes can be summed at once.
for (let byte = 0; byte < 256; byte++) {
  let crc = byte << 24;
  for (let table = 0; table < 16; table++) {
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ ((crc >> 31) & 0x04c11db7);
    set<i32>(CRC_TABLES, 256 * table + byte, crc);
  }
}

export function updateCrc(crc: i32, at: usize, length: i32): i32 {
  const end = at + length;
  for (; at + 16 <= end; at += 16) {
    const rest =
      load<i32>((<usize>load<u8>(at, 4)) << 2, CRC_TABLES + 11 * 1024) ^
      load<i32>((<usize>load<u8>(at, 5)) << 2, CRC_TABLES + 10 * 1024) ^
      load<i32>((<usize>load<u8>(at, 6)) << 2, CRC_TABLES + 9 * 1024) ^
      load<i32>((<usize>load<u8>(at, 7)) << 2, CRC_TABLES + 8 * 1024) ^
      load<i32>((<usize>load<u8>(at, 8)) << 2, CRC_TABLES + 7 * 1024) ^
      load<i32>((<usize>load<u8>(at, 9)) << 2, CRC_TABLES + 6 * 1024) ^
      load<i32>((<usize>load<u8>(at, 10)) << 2, CRC_TABLES + 5 * 1024) ^
      load<i32>((<usize>load<u8>(at, 11)) << 2, CRC_TABLES + 4 * 1024) ^
      load<i32>((<usize>load<u8>(at, 12)) << 2, CRC_TABLES + 3 * 1024) ^
      load<i32>((<usize>load<u8>(at, 13)) << 2, CRC_TABLES + 2 * 1024) ^
      load<i32>((<usize>load<u8>(at, 14)) << 2, CRC_TABLES + 1 * 1024) ^
      load<i32>((<usize>load<u8>(at, 15)) << 2, CRC_TABLES + 0 * 1024);
    crc =
      rest ^
      load<i32>(((<i32>load<u8>(at, 0)) ^ (crc >>> 24)) << 2, CRC_TABLES + 15 * 1024) ^
      load<i32>(((<i32>load<u8>(at, 1)) ^ ((crc >>> 16) & 255)) << 2, CRC_TABLES + 14 * 1024) ^
      load<i32>(((<i32>load<u8>(at, 2)) ^ ((crc >>> 8) & 255)) << 2, CRC_TABLES + 13 * 1024) ^
      load<i32>(((<i32>load<u8>(at, 3)) ^ (crc & 255)) << 2, CRC_TABLES + 12 * 1024);
  }
  for (; at < end; at++) crc = (crc << 8) ^ get<i32>(CRC_TABLES, (crc >>> 24) ^ (<i32>load<u8>(at)));
  return crc;
}
