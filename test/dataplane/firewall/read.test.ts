import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readRuleset } from "../../../src/dataplane/firewall/read.ts";
import { flatten } from "../../../src/dataplane/firewall/simple.ts";
import { renderDiagnostic, valueOrThrow } from "../../../src/source/diagnostic.ts";
import { sourceFromText } from "../../../src/source/read.ts";
import { filterTable } from "../openflow/examples.ts";
import { dice, interfaces, seeds } from "../router/generate.ts";

const read = (text) => readRuleset(sourceFromText("rules", text));
const problems = (text) =>
  read(text).diagnostics.map(({ place, message }) => `${place.line}:${place.column}: ${message}`);

function meaning(text) {
  const rules = valueOrThrow(flatten(valueOrThrow(read(text)), interfaces, { state: ["NEW"], tcpFlags: 2 }));
  return rules.map(({ box, accepts }) => ({ box, accepts }));
}

describe("other spellings mean the same", () => {
  test.each([
    ["-d ! 192.0.2.0/255.255.255.0 -i ! eth0", "! -d 192.0.2.0/24 ! -i eth0"],
    ["--source 192.0.2.77/24 --out-interface eth+", "-s 192.0.2.0/24 -o eth+"],
    ["-s 192.0.2.0/25,192.0.2.128/25", "-s 192.0.2.0/24"],
    ["-s 192.0.0.1/255.255.254.255", "-s 192.0.0.1,192.0.1.1"],
    ["--protocol TCP --destination-port :80 --source-port 1024:", "-p tcp -m tcp --sport 1024:65535 --dport 0:80"],
    ["-p 17 -m udp --dport ! 53", "-p udp -m udp ! --dport 53"],
    ["-p tcp -m mport --dports 20,21,22", "-p tcp --dport 20:22"],
    ["-p tcp -m multiport --dport 20:21,22", "-p tcp --dport 20:22"],
    ["-p icmp --icmp-type host-unreachable", "-p icmp -m icmp --icmp-type 3/1"],
    ["-p tcp -m multiport --dports ssh,ftp-data:ftp,https", "-p tcp -m multiport --dports 20:22,443"],
    ["-p udp ! --dport 90:80", "-p udp"],
    ["-p icmp -m icmp --icmp-type any", "-p icmp"],
    ["-s \x1b[01;31m10.0.0.0\x1b[m/8", "-s 10.0.0.0/8"],
    ["-p all -s 0.0.0.0/0 -i + -d 10.0.0.1", "-d 10.0.0.1/32"],
    ["-p tcp --syn -m state --state established,new", "-p tcp"],
    ['-m comment --comment "a \\"b\\" it\\\'s -j DROP" -p udp', "-p udp"],
    ["-m comment --comment -j -m comment --comment ! -p udp -c 1 40", "-p udp"],
  ])("%s", (unusual, usual) => {
    const [first, second] = [unusual, usual].map((rule) => meaning(filterTable("DROP", [`${rule} -j ACCEPT`])));
    expect(first).toEqual(second);
    expect(first.length).toBeGreaterThan(1);
  });

  test("counters, comments, indentation and rules that decide nothing", () => {
    const text = `# saved\n*filter\r\n:FORWARD DROP [3:120]\n\n  [1:40] -A FORWARD -p udp\t-j ACCEPT \n-A FORWARD -p tcp
      -A FORWARD -m limit --limit 1/s -j LOG --log-prefix -j --log-level 4\nCOMMIT`;
    expect(meaning(text)).toEqual(meaning(filterTable("DROP", ["-p udp -j ACCEPT"])));
  });

  test("the negation after an unknown match's options belongs to the next option", () => {
    const [rule] = read(filterTable("DROP", ["-m mac --mac-source ! XX:XX ! -i wan -j DROP"]))
      .value.tables.get("filter")
      .chains.get("FORWARD").rules;
    expect(rule.conditions).toMatchObject([{ pattern: "wan", negated: true }, { name: "-m mac" }]);
  });
});

describe("a mistake gets its line and cause", () => {
  test.each([
    ["-j NOWHERE", "3:15: unknown chain `NOWHERE`: the filter table does not declare it"],
    ["-g ACCEPT", "3:15: unknown chain `ACCEPT`: the filter table does not declare it"],
    ["-j INPUT", "3:15: a rule cannot jump to the built-in chain INPUT"],
    ["-s 10.0.0.256", "3:15: `10.0.0.256` is not an IPv4 address: each number must be at most 255"],
    ["-s 10.0.0.0/33", "3:15: `10.0.0.0/33` needs a length from 0 to 32, or a dotted mask, after `/`"],
    ["-s 2001:db8::/32", "3:15: `2001:db8::` is IPv6, and the model is of IPv4"],
    ["-p tcp --dport 65536", "3:27: `65536` is not a port from 0 to 65535"],
    ["-p tcp --dport 1:2:3", "3:27: `1:2:3` is not a range of the form FIRST:LAST"],
    ["-j MARK --set-mark 0x1ffffffff", "3:31: `0x1ffffffff` is not a mark"],
    ["--dport 80", "3:12: unknown option `--dport`"],
    ["! -p tcp -m tcp --dport 80", "3:24: `-m tcp` needs `-p tcp`"],
    ["-m multiport --dports 80", "3:25: `--dports` needs `-p tcp`, `-p udp` or `-p sctp`"],
    ["-j REJECT --dprot 80", "3:22: unknown option `--dprot`"],
    ["-s -j DROP", "3:12: `-s` needs a value"],
    ["-j DROP -j ACCEPT", "3:20: this rule has a target already"],
    ["-i eth0\u200b", "3:15: this word holds the invisible character U+200B"],
    ["-i a -i b", "3:17: this rule has `-i` already"],
    ["-m state --state OPEN", "3:29: `OPEN` is not a connection state"],
    ['-m comment --comment "open', '3:33: this string has no closing `"`'],
  ])("%s", (rule, expected) => {
    expect(problems(filterTable("DROP", [rule]))).toEqual([expected]);
  });

  test.each([
    ["*filter\n:FORWARD DROP\n", "1:1: the filter table has no COMMIT before the end of the file"],
    ["*nat\n*filter\nCOMMIT\n", "1:1: the nat table has no COMMIT before the next table, on line 2"],
    ["*filter\n-A lost -j DROP\nCOMMIT\n", "2:4: unknown chain `lost`: the filter table does not declare it"],
    ["*filter\n:a -\n:b -\n-A a -j b\n-A b -p tcp -g a\nCOMMIT\n", "5:16: the chains form a loop: a -> b -> a"],
    ["*filter\n:FORWARD REJECT\nCOMMIT\n", "2:10: a policy is ACCEPT or DROP, not `REJECT`"],
    ["*filter\nCOMMIT\n*filter\n:FORWARD DROP\nCOMMIT\n", "3:1: the filter table was given on line 1 already"],
    ["Chain INPUT (policy ACCEPT)\n", "1:1: expected a table such as `*filter`, and found `Chain`"],
    ["root@gw:~# ip6tables -S\n-P FORWARD DROP\n", "1:1: this is not an IPv4 rule set"],
    ["# Generated by ip6tables-save\n*filter\nCOMMIT\n", "1:1: this is not an IPv4 rule set"],
  ])("%j", (text, expected) => {
    expect(problems(text)).toEqual([expected]);
  });

  test("chains nested thousands deep", () => {
    const lines = [...seeds(5001).map((at) => `:c${at} -`), ...seeds(5000).map((at) => `-A c${at} -j c${at + 1}`)];
    expect(problems(`*filter\n${lines.join("\n")}\nCOMMIT\n`)).toEqual([
      expect.stringContaining("nested more than 200 deep"),
    ]);
  });

  test("a damaged dump is read or refused, and never throws", () => {
    const words = readFileSync(new URL("fixtures/ufw.rules", import.meta.url), "utf8").split(" ");
    const { below, pick } = dice(3);
    const outcomes = seeds(150).map(() => {
      const result = read(
        words.toSpliced(below(words.length), below(3), pick([...words, '"', "!", "\n", "\\"])).join(" "),
      );
      for (const diagnostic of result.diagnostics) expect(renderDiagnostic(diagnostic)).toMatch(/^rules:\d+:\d+: /);
      return result.ok;
    });
    expect(new Set(outcomes)).toEqual(new Set([true, false]));
  });
});

test("a dump that says it is incomplete gets a warning", () => {
  const text = `# Warning: iptables-legacy tables present, use iptables-legacy-save to see them\n${filterTable("DROP", [])}`;
  expect(read(text)).toMatchObject({ ok: true, diagnostics: [{ code: "hidden-rules" }] });
});

test("a pasted session of listings is the dump of their tables", () => {
  const session = `[me@gw ~]$ sudo iptables -S -v\n[sudo] password for me:\n-P FORWARD DROP -c 3 120\n-N web
-A FORWARD -j web\n-A web -p udp -c 0 0 -j ACCEPT\n# iptables -t nat -S\n-P PREROUTING ACCEPT\ngw:~# `;
  expect(meaning(session)).toEqual(meaning(filterTable("DROP", ["-p udp -j ACCEPT"])));
  expect([...read(session).value.tables.keys()]).toEqual(["filter", "nat"]);
  expect(problems("-P PREROUTING ACCEPT\n")).toContain("1:4: the filter table has no chain PREROUTING");
});

test.each(["-p tcp --dport nonesuch", "-j MISSING", '-m comment --comment "open', "-j side"])(
  "the fault in `%s` is an error only if FORWARD reaches its chain",
  (fault) => {
    const severities = (caller) =>
      read(`*filter\n:FORWARD DROP\n:side -\n-A side ${fault}\n-A ${caller} -j side\nCOMMIT`).diagnostics.map(
        ({ severity, place }) => `${severity} ${place.line}`,
      );
    expect([severities("INPUT"), severities("FORWARD")]).toEqual([["warning 4"], ["error 4"]]);
  },
);

test.each([
  ["side-effect", filterTable("DROP", ["-j TEE --gateway 198.51.100.2"])],
  ["back-ends-differ", filterTable("DROP", ["-p udp -m udp ! --sport 40000 ! --dport 81 -j ACCEPT"])],
  ["reversed-range", filterTable("ACCEPT", ["-p udp -m udp --dport 90:80 -j DROP"])],
  ["native-rules", `# Generated by iptables-save v1.8.9 (nf_tables) on Mon\n${filterTable("DROP", [])}`],
])("warns where the real answer may differ: %s", (code, text) => {
  expect(read(text)).toMatchObject({ ok: true, diagnostics: [{ code }] });
});
