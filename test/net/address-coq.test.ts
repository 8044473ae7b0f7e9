import { expect, test } from "vitest";
import { pasteLibrary } from "../../src/prove/coq/print/library.ts";
import { coqOutput } from "../support/coq.ts";

test("Coq's addresses are the real ones, literals are decided, and nothing is assumed", async () => {
  const printed = await coqOutput(`${pasteLibrary(["Runtime.Address"])}
    Definition ten := 167772160.
    Goal ~ exists p, f_masklen p = 129. Proof. intros [p Hp]. pose proof (masklen_bounds p). lia. Qed.
    Goal prefix_of (ipv4 (ten + 1)) 8 = prefix_of (ipv4 ten) 8.
    Proof. apply Ip.prefix_eq; [apply Ip.address_eq |]; reflexivity. Qed.
    Goal contains (prefix_of (ipv4 167772160) 8) (ipv4 167772165). Proof. auto with sandlog. Qed.
    Goal ~ contains (prefix_of (ipv4 0) 0) (ipv6 5). Proof. decide_addresses. Qed.
    Goal covers (prefix_of (ipv4 0) 9) (prefix_of (ipv4 0) 8) -> False. Proof. intro. decide_addresses. Qed.
    Goal prefix_of (ipv6 0) 8 <> prefix_of (ipv6 0) 9. Proof. decide_addresses. Qed.
    Goal contains (prefix_of (ipv4 0) 8) (ipv4 167772165). Proof. Fail decide_addresses. Abort.
    Definition all := (ip_eq_dec, cidr_eq_dec, f_contains, f_covers, covers_trans, contains_nested, contains_unique).
    Print Assumptions all.`);
  expect(printed).toContain("Closed under the global context");
});
