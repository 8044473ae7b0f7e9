import { execaSync } from "execa";

export function setup() {
  execaSync("node", ["scripts/build.js"], { stdio: "inherit" });
}
