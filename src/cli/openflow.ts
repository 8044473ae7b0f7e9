import type { Command } from "commander";
import { showCount } from "../dataplane/firewall/limit.ts";
import { showFlow } from "../dataplane/openflow/print.ts";
import { translate } from "../dataplane/openflow/translate.ts";
import { loadRouter } from "../dataplane/router/router.ts";
import type { OutputKind } from "../source/write.ts";
import { deliver, outputAt } from "./files.ts";
import { accept } from "./output.ts";
import { acceptWithinLimit, firewallOptions, type RouterFlags, withRouterOptions } from "./router-options.ts";

const kind: OutputKind = {
  name: "a flow table",
  recognises: (start) => /^(#.*\n)*(\{"flows":|\S.*\bactions=)/.test(start),
};

export function register(program: Command): void {
  const command = program
    .command("openflow")
    .description("translate a Linux router's routes and firewall to a flow table for `ovs-ofctl replace-flows`");
  withRouterOptions(command, "the switch's port for an interface; give every interface")
    .option("-o, --output <file>", "write to this file, and not to standard output")
    .action(run);
}

function run(flags: RouterFlags & { readonly output?: string }): void {
  const router = accept(loadRouter(flags));
  const output = outputAt(flags.output, kind);
  const translation = acceptWithinLimit(translate(router, flags.port ?? new Map(), firewallOptions(flags)));
  if (translation === undefined) return;
  const { stats } = translation;
  const flows = translation.flows.map(showFlow);
  const text = `${flags.json ? JSON.stringify({ flows, stats }) : flows.join("\n")}\n`;
  deliver(output, text);
  const counts = `${showCount(stats.flows)}; priorities: ${showCount(stats.priorities)}`;
  const stated = flags.state === undefined ? "" : `; every packet is treated as ${flags.state.join(",")}, replies too`;
  process.stderr.write(`flows: ${counts}${stated}\n`);
  if (flags.json) return;
  process.stderr.write("load them with `ovs-ofctl --bundle replace-flows BRIDGE FILE`, which leaves no older flow\n");
}
