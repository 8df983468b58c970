import { FormatError } from "@pike/core";
import { parentOf } from "./oid.js";
import { createPdu, type Pdu, type TrapV1 } from "./pdu.js";
import type { Varbind } from "./values.js";

const SYS_UP_TIME = "1.3.6.1.2.1.1.3.0";
const TRAP_OID = "1.3.6.1.6.3.1.1.4.1.0";
const STANDARD_TRAPS = "1.3.6.1.6.3.1.1.5";
const ENTERPRISE_SPECIFIC = 6;

/** What every notification says, in whichever version. */
export interface TrapContent {
  trapOid: string;
  uptime: number;
  varbinds: Varbind[];
}

/** RFC 3416 §4.2.6. */
export function toNotificationPdu(type: "trap" | "inform", { trapOid, uptime, varbinds }: TrapContent): Pdu {
  return createPdu<Varbind>(type, [
    { oid: SYS_UP_TIME, type: "TimeTicks", value: uptime },
    { oid: TRAP_OID, type: "ObjectIdentifier", value: trapOid },
    ...varbinds,
  ]);
}

/** RFC 3584 §3.2. `enterprise` counts only for the standard traps, since any other has it in its OID. */
export function toTrapV1Pdu(content: TrapContent, agentAddress: string, enterprise = STANDARD_TRAPS): Pdu {
  const { trapOid, uptime, varbinds } = content;
  const parent = parentOf(trapOid);
  const last = Number(trapOid.slice(parent.length + 1));
  const kind =
    parent === STANDARD_TRAPS && last >= 1 && last <= ENTERPRISE_SPECIFIC
      ? { enterprise, genericTrap: last - 1, specificTrap: 0 }
      : { enterprise: parent.replace(/\.0$/, ""), genericTrap: ENTERPRISE_SPECIFIC, specificTrap: last };
  return { ...createPdu("trapV1", varbinds), trapV1: { ...kind, agentAddress, uptime } };
}

export function readNotification({ trapV1, varbinds }: Pdu): TrapContent {
  if (trapV1) return { trapOid: trapOidOf(trapV1), uptime: trapV1.uptime, varbinds };
  // Looked for by name, since some senders change the order or leave the time out.
  const trapOid = varbinds.find(({ oid }) => oid === TRAP_OID);
  const uptime = varbinds.find(({ oid, type }) => oid === SYS_UP_TIME && type === "TimeTicks");
  if (trapOid?.type !== "ObjectIdentifier") {
    throw new FormatError("BAD_MESSAGE", "Cannot read a notification: it has no snmpTrapOID.0");
  }
  const rest = varbinds.filter((varbind) => varbind !== trapOid && varbind !== uptime);
  return { trapOid: trapOid.value, uptime: Number(uptime?.value ?? 0), varbinds: rest };
}

/** RFC 3584 §3.1. */
function trapOidOf({ enterprise, genericTrap, specificTrap }: TrapV1): string {
  const isStandard = genericTrap >= 0 && genericTrap < ENTERPRISE_SPECIFIC;
  return isStandard ? `${STANDARD_TRAPS}.${genericTrap + 1}` : `${enterprise}.0.${specificTrap >>> 0}`;
}
