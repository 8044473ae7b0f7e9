// The names that iptables knows.
import type { Target } from "./ruleset.ts";

function pairs(text: string): [string, string][] {
  return text
    .trim()
    .split(/\s+/)
    .map((pair) => pair.split("=") as [string, string]);
}

function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

export const protocol = { icmp: 1, tcp: 6, udp: 17, dccp: 33, sctp: 132, udplite: 136 } as const;

/** Those whose ports a switch can match. */
export const portProtocols: readonly number[] = [protocol.tcp, protocol.udp, protocol.sctp];

/** iptables-save prints the names of /etc/protocols. */
export const protocolNumbers: ReadonlyMap<string, number> = new Map(
  pairs(`
    all=0 ip=0 hopopt=0 icmp=1 igmp=2 ggp=3 ipencap=4 ipv4=4 st=5 tcp=6 egp=8 igp=9 pup=12 udp=17 hmp=20 xns-idp=22
    rdp=27 iso-tp4=29 dccp=33 xtp=36 ddp=37 idpr-cmtp=38 ipv6=41 ipv6-route=43 ipv6-frag=44 idrp=45 rsvp=46 gre=47
    esp=50 ipv6-crypt=50 ah=51 ipv6-auth=51 skip=57 ipv6-icmp=58 icmpv6=58 ipv6-nonxt=59 ipv6-opts=60 rspf=73 vmtp=81
    eigrp=88 ospf=89 ospfigp=89 ax.25=93 ipip=94 etherip=97 encap=98 pim=103 ipcomp=108 vrrp=112 l2tp=115 isis=124
    sctp=132 fc=133 mobility-header=135 mh=135 ipv6-mh=135 udplite=136 mpls-in-ip=137 manet=138 hip=139 shim6=140
    wesp=141 rohc=142 ethernet=143
  `).map(([name, number]) => [name, Number(number)]),
);

export function protocolName(number: number): string {
  return [...protocolNumbers].find(([, known]) => number !== 0 && known === number)?.[0] ?? String(number);
}

/** The usual names of /etc/services. They are listed here so that a rule means the same on every machine. */
export const servicePorts: ReadonlyMap<string, number> = new Map(
  pairs(`
    echo=7 discard=9 daytime=13 chargen=19 ftp-data=20 ftp=21 ssh=22 telnet=23 smtp=25 mail=25 time=37 whois=43
    tacacs=49 domain=53 bootps=67 bootpc=68 tftp=69 gopher=70 finger=79 http=80 www=80 kerberos=88 pop3=110 sunrpc=111
    auth=113 ident=113 nntp=119 ntp=123 epmap=135 netbios-ns=137 netbios-dgm=138 netbios-ssn=139 imap=143 imap2=143
    snmp=161 snmp-trap=162 snmptrap=162 xdmcp=177 bgp=179 ldap=389 https=443 microsoft-ds=445 kpasswd=464 smtps=465
    ssmtp=465 submissions=465 isakmp=500 exec=512 login=513 shell=514 syslog=514 printer=515 route=520
    dhcpv6-client=546 dhcpv6-server=547 rtsp=554 nntps=563 submission=587 ipp=631 ldaps=636 ldp=646 domain-s=853
    rsync=873 ftps-data=989 ftps=990 telnets=992 imaps=993 pop3s=995 socks=1080 openvpn=1194 ms-sql-s=1433 l2tp=1701
    l2f=1701 pptp=1723 radius=1812 radius-acct=1813 nfs=2049 iscsi-target=3260 mysql=3306 ms-wbt-server=3389 svn=3690
    ipsec-nat-t=4500 sip=5060 sip-tls=5061 xmpp-client=5222 xmpp-server=5269 mdns=5353 postgresql=5432 amqp=5672
    x11=6000 redis=6379 ircd=6667 http-alt=8080 webcache=8080 git=9418
  `).map(([name, number]) => [name, Number(number)]),
);

/** Each as `TYPE` or `TYPE/CODE`. */
export const icmpNames: ReadonlyMap<string, string> = new Map(
  pairs(`
    any=255 echo-reply=0 pong=0 destination-unreachable=3 network-unreachable=3/0 host-unreachable=3/1
    protocol-unreachable=3/2 port-unreachable=3/3 fragmentation-needed=3/4 source-route-failed=3/5 network-unknown=3/6
    host-unknown=3/7 network-prohibited=3/9 host-prohibited=3/10 tos-network-unreachable=3/11 tos-host-unreachable=3/12
    communication-prohibited=3/13 host-precedence-violation=3/14 precedence-cutoff=3/15 source-quench=4 redirect=5
    network-redirect=5/0 host-redirect=5/1 tos-network-redirect=5/2 tos-host-redirect=5/3 echo-request=8 ping=8
    router-advertisement=9 router-solicitation=10 time-exceeded=11 ttl-exceeded=11 ttl-zero-during-transit=11/0
    ttl-zero-during-reassembly=11/1 parameter-problem=12 ip-header-bad=12/0 required-option-missing=12/1
    timestamp-request=13 timestamp-reply=14 address-mask-request=17 address-mask-reply=18
  `),
);

/** A packet is in exactly one of these. */
export const connectionStates: readonly string[] = ["NEW", "ESTABLISHED", "RELATED", "INVALID", "UNTRACKED"];

/** A tracked connection may be in these besides. */
export const translationStates: readonly string[] = ["SNAT", "DNAT"];

export const tcpFlagBits: ReadonlyMap<string, number> = new Map(
  Object.entries({ FIN: 1, SYN: 2, RST: 4, PSH: 8, ACK: 16, URG: 32, ALL: 63, NONE: 0 }),
);

export const builtInChains: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  ["filter", words("INPUT FORWARD OUTPUT")],
  ["nat", words("PREROUTING INPUT OUTPUT POSTROUTING")],
  ["mangle", words("PREROUTING INPUT FORWARD OUTPUT POSTROUTING")],
  ["raw", words("PREROUTING OUTPUT")],
  ["security", words("INPUT FORWARD OUTPUT")],
]);

const continuing = words(`
  AUDIT CHECKSUM CLASSIFY CONNMARK CONNSECMARK CT DSCP ECN FLOWOFFLOAD HMARK IDLETIMER IPMARK LED LOG MARK NFLOG RATEEST SECMARK SET
  TCPMSS TCPOPTSTRIP TEE TOS TRACE TTL ULOG
`);

const foreign = words(`
  CHAOS CLUSTERIP DELUDE DNAT MASQUERADE MIRROR NETMAP NFQUEUE NOTRACK QUEUE REDIRECT SAME SNAT SYNPROXY
  TARPIT TPROXY
`);

export const targetKinds: ReadonlyMap<string, Target["kind"]> = new Map<string, Target["kind"]>([
  ["ACCEPT", "accept"],
  ["DROP", "drop"],
  ["REJECT", "reject"],
  ["RETURN", "return"],
  ...[...continuing].map((name) => [name, "continue"] as const),
  ...[...foreign].map((name) => [name, "other"] as const),
]);

/** Options whose value is the user's own text. iptables-save leaves it unquoted even when it looks like an option. */
export const textOptions = words(`
  --comment --log-prefix --nflog-prefix --ulog-prefix --string --name --hashlimit-name --match-set --label --helper
`);
