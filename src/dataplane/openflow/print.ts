// Flows in the syntax of `ovs-ofctl`. They hold only numbers, so no text of the user's can reach the switch.
import { showAddress } from "../../net/address.ts";
import { type Flow, ipv4Type, type MatchField, type Test } from "./switch.ts";

const names: Readonly<Record<MatchField, string>> = {
  InPort: "in_port",
  EtherSrc: "dl_src",
  EtherDst: "dl_dst",
  EtherType: "dl_type",
  VlanId: "dl_vlan",
  VlanPriority: "dl_vlan_pcp",
  IpSrc: "nw_src",
  IpDst: "nw_dst",
  IpProto: "nw_proto",
  IpFragment: "nw_frag",
  L4Src: "tp_src",
  L4Dst: "tp_dst",
  IcmpType: "icmp_type",
  IcmpCode: "icmp_code",
};

const shorthands: Readonly<Record<number, string>> = { 1: "icmp", 6: "tcp", 17: "udp", 132: "sctp" };

function hex(value: number): string {
  return `0x${value.toString(16)}`;
}

function showValue({ field, base, free }: Test): string {
  if (field === "IpFragment") return free === 0 ? "first" : "yes";
  if (field === "IpSrc" || field === "IpDst") {
    return showAddress({ family: 4, value: base }) + (free === 0 ? "" : `/${32 - free}`);
  }
  return free === 0 ? String(base) : `${hex(base)}/${hex(0x10000 - 2 ** free)}`;
}

/** For the flows of a translation, which test no MAC address, and no fragments but the first or all. */
export function showFlow({ priority, tests, action }: Flow): string {
  const shorthand = shorthands[tests.find(({ field }) => field === "IpProto")?.base ?? 0];
  const parts = [`priority=${priority}`];
  for (const test of tests) {
    if (test.field === "EtherType" && test.base === ipv4Type) parts.push(shorthand ?? "ip");
    else if (test.field !== "IpProto" || shorthand === undefined) parts.push(`${names[test.field]}=${showValue(test)}`);
  }
  parts.push(`actions=${typeof action === "number" ? `output:${action}` : action}`);
  return parts.join(",");
}
