import { isIP } from "node:net";
import fc from "fast-check";
import ipaddr from "ipaddr.js";
import { expect, test } from "vitest";
import * as ip from "../../src/net/address.ts";

const group = fc.oneof(fc.constant(0), fc.constant(0xffff), fc.nat(0xffff));
const ipv6 = fc.array(group, { minLength: 8, maxLength: 8 }).map((groups) => new ipaddr.IPv6(groups));

test("IPv6 text is that of RFC 5952, and reads back", () => {
  const property = fc.property(ipv6, (theirs) => {
    const ours = ip.knownAddress(theirs.toFixedLengthString().toUpperCase());
    const mapped = theirs.isIPv4MappedAddress();
    expect(ip.showAddress(ours)).toBe(mapped ? `::ffff:${theirs.toIPv4Address()}` : theirs.toRFC5952String());
    expect(ip.knownAddress(ip.showAddress(ours))).toEqual(ours);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("accepts just the addresses that Node accepts", () => {
  const piece = fc.constantFrom("0", "1", "01", "255", "256", "ffff", "12345", "g", "", "1.2.3.4");
  const text = fc.tuple(fc.array(piece, { maxLength: 9, size: "max" }), fc.constantFrom(".", ":"));
  const property = fc.property(text, ([pieces, separator]) => {
    for (const each of [pieces.join(separator), `::${pieces.slice(0, 2).join(":")}`, pieces.slice(0, 4).join(".")]) {
      expect([each, ip.parseAddress(each).ok]).toEqual([each, isIP(each) !== 0]);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});

test("containment agrees with ipaddr.js", () => {
  const property = fc.property(ipv6, ipv6, fc.nat(128), (a, b, length) => {
    const [network, address] = [a, b].map((each) => ip.knownAddress(each.toFixedLengthString()));
    expect(ip.contains(ip.prefixOf(network, length), address)).toBe(b.match(a, length));
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
  expect(ip.contains(ip.knownPrefix("0.0.0.0/0"), ip.knownAddress("::"))).toBe(false);
  expect(ip.contains(ip.knownPrefix("128.0.0.0/1"), ip.knownAddress("255.255.255.255"))).toBe(true);
});

test.each([
  ["10.0.0.1/8", "has host bits set"],
  ["2001:db8::1/64", "has host bits set"],
  ["10.0.0.0/33", "from 0 to 32"],
  ["10.0.0.0/", "length after `/` is missing"],
  ["10.0.0/8", "needs 4 numbers, and has 3"],
  ["10.0.0.256", "at most 255"],
  ["010.0.0.0/8", "octal"],
  ["1::2::3", "only once"],
  ["fe80::1%eth0", "zone"],
  ["router", "not an IP address"],
])("%s is refused: %s", (text, cause) => {
  expect(ip.parsePrefix(text).cause).toContain(cause);
});
